"""The chosen tables with their cells, ready to be read: one input for each chart or list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from mofl.files.cells.blocks import Block, Matrix, Records
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.values import Numbers
from mofl.files.cells.vocabulary import role_named_in
from mofl.files.parse.routes import is_step, several_pairs, split_pairs, split_routes
from mofl.files.parse.routings import visited_departments
from mofl.files.raw.sheets import Where
from mofl.files.tables import RATED_PAIRS, Role, Table
from mofl.model.checks import InputError

SCORED_ROLES: tuple[Role, ...] = ("flow", "routings", "closeness")


class MissingTableError(InputError):
    """The problem needs a chart or areas that none of the tables gives."""


@dataclass(frozen=True, eq=False)
class Input:
    """A list of pairs gives an input for each column of `amounts`, each with its own `role`.

    `neighbours` are the other blocks of the same file, whose numbers may show the decimal mark.
    """

    table: Table
    block: Block = field(repr=False)
    role: Role
    amounts: int | None = None
    decimal: str | None = None
    neighbours: tuple[Block, ...] = field(default=(), repr=False)

    @property
    def where(self) -> Where:
        return self.block.where

    @property
    def kind(self) -> str:
        """The role, but "flow" for routings."""
        return "flow" if self.role == "routings" else self.role

    @property
    def records(self) -> Records:
        assert isinstance(self.block, Records)
        return self.block

    @property
    def is_named(self) -> bool:
        block = self.block
        return block.named if isinstance(block, Matrix) else self.role != "areas" or "department" in self.table.columns

    def numbers(self) -> Numbers:
        def whole_file() -> Iterator[str]:
            return (cell for block in self.neighbours for cell in block.values())

        return Numbers(self.decimal, self.block.values, whole_file, usual=self.block.sheet.separator in (",", " "))


def _distinct(records: Records, *meanings: str) -> dict[str, None]:
    columns = records.all_columns(*meanings)
    return dict.fromkeys(record[k] for record in records.records for k in columns if record[k])


def parts_in(records: Records) -> list[str]:
    return list(_distinct(records, "part"))


def names_in(block: Block, naming: Naming) -> list[str]:
    """The departments that a chart or list names, without reading its numbers, and so without fail."""
    names: list[str] = []
    if isinstance(block, Matrix):
        names = block.row_labels + block.column_labels
    elif isinstance(block, Records):
        names = [*_distinct(block, "from", "to", "step", "department", "first", "second")]
        names += visited_departments(block).values()
        rated = [] if "from" in block.meanings else RATED_PAIRS  # beside "from", they hold single departments
        for split, meanings in ((split_routes, ["route"]), (split_pairs, ["pair", *rated])):
            texts = _distinct(block, *meanings)
            if split is split_pairs:
                texts = dict.fromkeys(each for text in texts for each in several_pairs(text))
            if texts:
                pieces = split(texts.keys(), naming.known, [])
                names += dict.fromkeys(piece for text in texts for piece in pieces[text])
    by_key: dict[str, str] = {}
    for name in filter(is_step, names):
        by_key.setdefault(key(name := naming.matched(name)), name)
    return list(by_key.values())


def _entries(records: Records) -> set[tuple[str, ...]]:
    columns = records.all_columns("part", "from", "to", "pair") or records.all_columns("route", "step")
    return {tuple(key(each[k]) for k in columns) for each in records.records if any(each[k] for k in columns)}


def _has_own_title(later: Block, first: Block) -> bool:
    """As "Staff flow" has below "Material flow"."""
    return any(role_named_in(each) and each not in first.titles for each in later.titles)


def joined(blocks: Sequence[tuple[Table, Block]]) -> list[tuple[Table, Block]]:
    """Lists of one sheet that go on under the same headings, as one. Those that repeat a pair or part stay apart."""
    groups: dict[object, list[int]] = {}
    for at, (table, block) in enumerate(blocks):
        may_continue = isinstance(block, Records) and table.role not in ("areas", "site", "settings") and not table.name
        if may_continue and isinstance(block, Records) and not table.across:
            groups.setdefault((block.sheet, table.role, table.columns, *map(key, block.headings)), []).append(at)
    kept = dict(enumerate(blocks))
    for first_at, *later in (each for each in groups.values() if len(each) > 1):
        table, first = blocks[first_at]
        assert isinstance(first, Records)
        whole, seen = replace(first, notes=list(first.notes)), _entries(first)
        for at in later:
            block = blocks[at][1]
            if (
                isinstance(block, Records)
                and seen.isdisjoint(own := _entries(block))
                and not _has_own_title(block, first)
            ):
                whole.extend(block)
                whole.note(
                    "lists with the same headings were read as one. To keep them apart, give each its own sheet."
                )
                seen |= own
                del kept[at]
        kept[first_at] = table, whole
    return list(kept.values())
