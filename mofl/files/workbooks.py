"""The sheets of an .xlsx, .xls or .ods workbook."""

import io
import zipfile
from typing import Any

from mofl.files.sheets import NOTES_MARKER, RESULT_MARKER, Sheet, Stored
from mofl.files.sources import MAX_FILE_CELLS, MAX_SHEET_ROWS, MAX_UNPACKED_BYTES, Source
from mofl.files.surveys import Survey, TooLargeError, survey_ods, survey_xls, survey_xlsx
from mofl.model.checks import InputError, tidy

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    return source.data.startswith((_ZIP, _COMPOUND))


def _surveys(data: bytes) -> list[Survey]:
    if data.startswith(_COMPOUND):
        return survey_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise TooLargeError
        return survey_ods(archive) if "content.xml" in archive.namelist() else survey_xlsx(archive)


class _Texts(dict[Any, str]):
    """Turns each distinct value into text once."""

    def __missing__(self, value: Any) -> str:
        if isinstance(value, float) and not (value.is_integer() and abs(value) < 1e15):
            text: str = Stored(repr(value))
        else:
            text = str(int(value)) if isinstance(value, float) else tidy(str(value))
        self[value] = text
        return text


def _rows(values: list[list[Any]], survey: Survey) -> list[list[str]]:
    texts = _Texts()
    rows = [[str(v).upper() if type(v) is bool else texts[v] for v in row] for row in values]
    rows.extend([] for _ in range(survey.rows - len(rows)))
    for (r, c), fault in survey.faults.items():
        rows[r].extend([""] * (c + 1 - len(rows[r])))
        rows[r][c] = fault
    return rows


def _read(source: Source) -> tuple[list[Sheet], list[str]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    surveys = _surveys(source.data)
    cells = sum(each.rows * each.columns for each in surveys)
    if cells > MAX_FILE_CELLS or any(each.rows > MAX_SHEET_ROWS for each in surveys):
        largest = max(surveys, key=lambda each: each.rows * each.columns)
        raise InputError(
            f"{source.name} is too large: a sheet reaches to row {largest.rows:,} and column {largest.columns:,}, "
            f"and the limit is {MAX_FILE_CELLS:,} cells in all. Delete stray cells far from the charts, or copy "
            "the charts into a new workbook."
        )
    sheets, notes = [], []
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        for index, (about, survey) in enumerate(zip(book.sheets_metadata, surveys, strict=True)):
            name = tidy(about.name)
            if about.typ != SheetTypeEnum.WorkSheet or not survey.rows:
                continue
            if about.visible != SheetVisibleEnum.Visible:
                notes.append(f'{source.name}: the hidden sheet "{name}" was not read. Unhide it to use it.')
                continue
            read = book.get_sheet_by_index(index)
            rows = _rows(read.to_python(skip_empty_area=False), survey)
            sheet = Sheet(source.name, name, rows, merged=read.merged_cell_ranges or [], extent=survey.claimed)
            if not sheet.cell(0, 0).startswith((RESULT_MARKER, NOTES_MARKER)):
                sheets.append(sheet)
    return sheets, notes


def read_workbook(source: Source) -> tuple[list[Sheet], list[str]]:
    """The visible sheets that may hold input, and notes."""
    try:
        return _read(source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except (TooLargeError, MemoryError):
        cause = f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB"
        remedy = "Copy only the charts into a new workbook."
    except PermissionError:
        cause, remedy = "it is protected by a password", "Save a copy without one."
    except BaseException:  # a damaged file fails in many ways, and a panic in calamine is no Exception
        cause = "it is damaged, or it is not an .xlsx, .xls or .ods workbook"
        remedy = "Open it in a spreadsheet program and save it again as .xlsx or CSV."
    raise InputError(f"Cannot read {source.name}: {cause}. {remedy}")
