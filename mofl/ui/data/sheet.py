"""The sheets of an import, with their tables outlined, and the controls that say what some cells are."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from mofl.files.raw.sheets import CellError, Sheet, column_letters
from mofl.files.tables import CHART_ROLES, MEANINGS, ROLES, SKIP, Choices, Range, Table
from mofl.model.checks import InputError
from mofl.ui.components import component
from mofl.ui.data.batch import Batch
from mofl.ui.data.sheet_window import clipped, sheet_window
from mofl.ui.session import state
from mofl.ui.text import plain

NOTHING = "nothing"
ROLE_TITLES = {role: title.capitalize() for role, title in ROLES.items()} | {NOTHING: "Nothing"}
_COLOURS = {"flow": "blue", "routings": "blue", "demand": "blue", "closeness": "violet", "areas": "green", None: "red"}
_OTHER_COLOUR = "orange"
_MOST_PILLS, _MOST_UNUSED, _COLUMNS_A_PAGE = 10, 200, 24
_SHAPES = {"chart": "A square chart", "list": "A list"}


@dataclass
class View:
    """What is on show. `revision` rises when the server sets the selection, and `reveal` is then scrolled to."""

    sheet: int = 0
    corner: tuple[int, int] = (0, 0)
    selection: Range | None = None
    reveal: tuple[int, int] | None = None
    revision: int = 0
    fault: tuple[str, str, int, int] | None = None
    complaint: str = ""

    def select(self, cells: Range | None, scroll: bool = True) -> None:
        self.selection, self.revision, self.reveal = cells, self.revision + 1, None
        if cells and scroll:
            self.corner = self.reveal = cells.top, cells.left


def _sheets(batch: Batch) -> list[Sheet]:
    return [each for book in batch.reader.books for each in book.sheets]


def _view(batch: Batch) -> View:
    def first() -> View:
        view = View()
        if batch.choices.tables:
            _show(batch, view, batch.choices.tables[0])
        return view

    return batch.memo("view", None, first)


def _turn_to(batch: Batch, view: View, file: str, sheet: str) -> bool:
    places = [(each.source, each.name) for each in _sheets(batch)]
    if is_known := (file, sheet) in places:
        view.sheet, view.corner = places.index((file, sheet)), (0, 0)
    return is_known


def _show(batch: Batch, view: View, table: Table) -> None:
    _turn_to(batch, view, table.file, table.sheet)
    view.select(batch.outline(table))


def show_table(batch: Batch, table: Table) -> None:
    _show(batch, _view(batch), table)


def mark_fault(batch: Batch, error: InputError | None, scroll: bool = False) -> None:
    """Mark a refusal's cell. It comes into view if it is the first, or on request: never under the user's hand."""
    view = _view(batch)
    fault = (error.file, error.sheet, error.row, error.column) if isinstance(error, CellError) else None
    is_new = fault != view.fault and not batch.is_corrected
    view.fault = fault
    if fault and (is_new or scroll) and _turn_to(batch, view, *fault[:2]):
        cell = Range(*fault[2:], *fault[2:])
        around = [outline for each in batch.tables_on(*fault[:2]) if (outline := batch.outline(each)).overlaps(cell)]
        view.select(around[0] if around else None)
        view.corner = view.reveal = fault[2:]


def _title(batch: Batch, sheet: Sheet) -> str:
    name = sheet.name if len(batch.reader.books) == 1 else " · ".join(filter(None, [sheet.source, sheet.name]))
    roles = [ROLES[each.role] if each.role else "not clear" for each in batch.tables_on(sheet.source, sheet.name)]
    return f"{name} ({', '.join(dict.fromkeys(roles)) or 'not used'})"


def _choose_sheet(batch: Batch, view: View) -> None:
    def turn(index: int) -> None:
        view.sheet, view.corner = index, (0, 0)
        tables = batch.tables_on(sheets[index].source, sheets[index].name)
        view.select(batch.outline(tables[0]) if tables else None)

    sheets, key = _sheets(batch), f"sheet {batch.key}"
    titles, options = [_title(batch, each) for each in sheets], range(len(sheets))
    if len(sheets) > _MOST_PILLS:
        st.selectbox("Sheet", options, format_func=titles.__getitem__, **state.bound(key, view.sheet, turn, index=0))
    elif len(sheets) > 1:
        st.pills(
            "Sheet",
            options,
            format_func=lambda index: plain(titles[index]),
            required=True,
            label_visibility="collapsed",
            **state.bound(key, view.sheet, turn, default=view.sheet),
        )


def _type_range(view: View, sheet: Sheet, text: str) -> None:
    try:
        view.select(clipped(Range.parse(text), sheet) if text.strip() else None)
    except InputError as error:
        view.complaint = str(error)


def _say_what(batch: Batch, view: View, sheet: Sheet, role: Any) -> None:
    try:
        if view.selection and role in (NOTHING, None):
            batch.leave_out(sheet.source, sheet.name, view.selection)
            view.select(None)
        elif view.selection:
            view.select(batch.outline(batch.point(sheet.source, sheet.name, view.selection, role)), scroll=False)
    except InputError as error:
        view.complaint = error.reason if isinstance(error, CellError) else str(error)


def _reshape(batch: Batch, view: View, table: Table, shape: str) -> None:
    cells = batch.outline(table)
    columns = ("from", "to", "amount", *[SKIP] * cells.width)[: cells.width] if shape == "list" else ()
    changed = replace(table, cells=cells, columns=columns)
    batch.exchange([table], changed)
    view.select(batch.outline(changed), scroll=False)


def _toolbar(batch: Batch, view: View, sheet: Sheet, table: Table | None) -> None:
    role, roles = table and table.role, list(ROLE_TITLES)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = state.bound("selected cells", str(view.selection or ""), partial(_type_range, view, sheet))
        st.text_input("Selected cells", placeholder="C4:H9", width=130, **typed)
        st.selectbox(
            "What are they?",
            roles,
            format_func=ROLE_TITLES.__getitem__,
            placeholder="Say what they are" if view.selection else "Select cells first",
            disabled=not view.selection,
            width=190,
            **state.bound("selected role", role, partial(_say_what, batch, view, sheet), index=None),
        )
        if table and role in CHART_ROLES:
            shape = "list" if table.columns else "chart"
            chosen = state.bound("selected shape", shape, partial(_reshape, batch, view, table), default=shape)
            st.segmented_control("Laid out as", _SHAPES, format_func=_SHAPES.__getitem__, required=True, **chosen)


def _regions(batch: Batch, sheet: Sheet) -> list[dict[str, Any]]:
    unused = batch.memo("unused", batch.choices, lambda: batch.reader.unused(batch.choices))
    unused = [each for each in unused if (each.file, each.sheet) == (sheet.source, sheet.name)][:_MOST_UNUSED]
    return [
        {
            "range": batch.outline(each),
            "label": batch.reader.label(each),
            "colour": _COLOURS.get(each.role, _OTHER_COLOUR),
        }
        for each in batch.tables_on(sheet.source, sheet.name)
    ] + [{"range": each.cells, "label": "not used", "colour": "gray"} for each in unused]


def _cells(batch: Batch, view: View, sheet: Sheet) -> None:
    def received(event: str, count: int) -> list[int] | None:
        numbers = st.session_state.get("sheet", {}).get(event)
        is_valid = isinstance(numbers, list) and len(numbers) == count
        return numbers if is_valid and all(type(each) is int and each >= 0 for each in numbers) else None

    def on_scrolled() -> None:
        if corner := received("scrolled", 2):
            view.corner = corner[0], corner[1]

    def on_selected() -> None:
        if cells := received("selected", 4):
            view.selection = clipped(Range(*cells), sheet)

    fault = view.fault[2:] * 2 if view.fault and view.fault[:2] == (sheet.source, sheet.name) else None
    data = sheet_window(sheet, view.corner, state.session().zoom) | {
        "sheet": f"{batch.key} {view.sheet}",
        "regions": _regions(batch, sheet),
        "selection": view.selection,
        "revision": view.revision,
        "reveal": view.reveal,
        "fault": fault,
    }
    component("sheet")(key="sheet", data=data, on_scrolled_change=on_scrolled, on_selected_change=on_selected)


def _set_meaning(batch: Batch, table: Table, k: int, meaning: str) -> None:
    if table in batch.choices.tables:
        batch.exchange([table], replace(table, columns=(*table.columns[:k], meaning, *table.columns[k + 1 :])))


def _set_headed(batch: Batch, view: View, table: Table, is_headed: bool) -> None:
    edge = "left" if table.across else "top"
    cells = table.cells._replace(**{edge: getattr(table.cells, edge) + (1 if is_headed else -1)})
    if cells.width and cells.height:
        batch.exchange([table], changed := replace(table, cells=cells))
        view.select(batch.outline(changed), scroll=False)


def _column_meanings(batch: Batch, view: View, table: Table) -> None:
    meanings, headings = MEANINGS[table.role or "flow"], batch.headings(table)
    line, first = "row" if table.across else "column", 0

    def place(k: int) -> str:
        return str(table.cells.top + k + 1) if table.across else column_letters(table.cells.left + k)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**What does each {line} hold?**", width="content")
        is_headed = batch.outline(table) != table.cells
        headed = state.bound("has headings", is_headed, partial(_set_headed, batch, view, table))
        st.checkbox(f"The first {'column' if table.across else 'row'} holds headings", **headed)
    if len(table.columns) > _COLUMNS_A_PAGE:
        starts = range(0, len(table.columns), _COLUMNS_A_PAGE)
        first = st.selectbox(f"From {line}", starts, format_func=place, width=130)
    with st.container(horizontal=True):
        for k, meaning in list(enumerate(table.columns))[first : first + _COLUMNS_A_PAGE]:
            options = list(meanings | {meaning: meaning})
            heading = "".join(headings[k : k + 1])
            st.selectbox(
                f"**{place(k)}** {plain(heading if len(heading) <= 18 else heading[:17] + '…')}",
                options,
                format_func=lambda each: meanings.get(each, each),
                width=148,
                **state.bound(f"meaning {k}", meaning, partial(_set_meaning, batch, table, k), index=0),
            )


@st.fragment
def _panel(batch: Batch, previewed: Choices) -> None:
    """Scrolling and selecting run only this. A change of the choices runs the page, for the preview."""
    if batch.choices != previewed:
        st.rerun()
    view = _view(batch)
    with st.container():
        _choose_sheet(batch, view)
    sheet = _sheets(batch)[view.sheet]
    table = batch.table_at(sheet.source, sheet.name, view.selection) if view.selection else None
    _toolbar(batch, view, sheet, table)
    _cells(batch, view, sheet)
    if view.complaint:
        st.error(plain(view.complaint))
        view.complaint = ""
    if table and table.columns and not table.is_doubtful:
        _column_meanings(batch, view, table)
    else:
        st.caption(
            "Something wrong or missing? Drag over its cells with their names, or use Shift and the arrow keys, "
            "then say what they are."
        )


def sheet_panel(batch: Batch) -> None:
    if _sheets(batch):
        _panel(batch, batch.choices)
