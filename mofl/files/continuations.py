"""A list that goes on under the same headings: on another page, beside itself, or for another family of parts."""

from collections.abc import Callable, Hashable

from mofl.files.blocks import Block, Table, key
from mofl.files.vocabulary import role_named_in

_Entries = set[tuple[str, ...]]


def _entries(table: Table) -> _Entries:
    columns = table.all_columns("part", "from", "to") or table.all_columns("route", "step")
    return {tuple(key(record[k]) for k in columns) for record in table.records if any(record[k] for k in columns)}


def _has_own_title(later: Table, first: Table) -> bool:
    """As "Staff flow" is below "Material flow"."""
    return any(role_named_in(each) and each not in first.titles for each in later.titles)


def joined(blocks: list[Block], roles: Callable[[Table], Hashable]) -> list[Block]:
    """The blocks of one sheet. Lists that give the same pair or part again are versions, and stay apart."""
    kept: list[Block] = []
    open_lists: dict[Hashable, tuple[Table, _Entries]] = {}
    for block in blocks:
        if len(blocks) > 1 and isinstance(block, Table) and block.form in ("pairs", "routings") and not block.labelled:
            entries, kind = _entries(block), (tuple(map(key, block.headings)), roles(block))
            first, seen = open_lists.setdefault(kind, (block, entries))
            if first is not block and not entries & seen and not _has_own_title(block, first):
                first.extend(block)
                first.note(
                    "lists with the same headings were read as one. To keep them apart, give each its own sheet."
                )
                seen |= entries
                continue
        kept.append(block)
    return kept
