"""One list of departments from several charts, matched by name."""

from collections.abc import Sequence

from mofl.files.cells.name_matching import Naming, UnmatchedNameError, is_typo, key, match_remedy, near_miss, suggestion
from mofl.files.cells.values import is_whole
from mofl.files.raw.sheets import Where, refusal
from mofl.model.checks import MAX_DEPARTMENTS, InputError, listed, position_of

_MOST_SUGGESTED = 50


class Departments:
    """`codes` maps numbers or letters that stand for departments to their names. `declared` holds the keys
    of names that the user has listed, and so cannot be misspellings of each other."""

    def __init__(self, naming: Naming) -> None:
        self.naming = naming
        self.names: list[str] = []
        self.codes: dict[str, str] = {}
        self.declared: set[str] = set()
        self.notes: list[str] = []
        self.is_complete = False
        self._positions: dict[str, int] = {}
        self._origins: list[str] = []
        self._orders: list[tuple[str, list[int]]] = []

    def find(self, name: str) -> int | None:
        position = self._positions.get(key(name))
        return self._positions.get(key(self.codes.get(key(name), ""))) if position is None else position

    def spelling(self, text: str) -> str:
        """The department that a name in a rule or a pin stands for."""
        position = self.find(name := self.naming.matched(text))
        return self.names[position_of(name, self.names, "department") if position is None else position]

    def add(self, names: Sequence[str], where: Where, complete: bool) -> list[int]:
        """The position of each name. `complete` says that these are meant to be all the departments."""
        self._adopt_names_of_codes(names)
        found = [self.find(each) for each in names]
        new = [name for name, position in zip(names, found, strict=True) if position is None]
        if self.names and new:
            self._check_new_names(new, set(found), where, complete)
        for name in new:
            self._positions[key(name)] = len(self.names)
            self.names.append(name)
            self._origins.append(where)
        if len(self.names) > MAX_DEPARTMENTS:
            raise InputError(f"With {where}, there are over {MAX_DEPARTMENTS} departments. Merge or remove some.")
        positions = [position for position in map(self.find, names) if position is not None]
        if len(set(positions)) < len(names):
            twice = next(each for each in positions if positions.count(each) > 1)
            raise refusal(where, f"has {self.names[twice]} both by name and by number. Use one of the two.")
        if complete:
            self.is_complete = True
            self._orders.append((where, positions))
        return positions

    def _adopt_names_of_codes(self, names: Sequence[str]) -> None:
        """Departments so far known as 1, 2, 3 take the names that a later list gives those numbers."""
        keys = set(map(key, names))
        if self.names and not keys & self._positions.keys():
            renamed = [self.codes.get(key(each), each) for each in self.names]
            if set(map(key, renamed)) <= keys and len(set(renamed)) == len(renamed):
                self.names[:] = renamed
                self._positions = {key(each): i for i, each in enumerate(renamed)}

    def add_unnamed(self, numbers: Sequence[str], where: Where, by_number: bool) -> list[int]:
        """A table with no names follows the order of a named one of its size, or `by_number` the names 1, 2, 3…"""
        are_numbers = all(map(is_whole, self.names)) and set(self.names) <= set(numbers)
        own_sheet_first = sorted(self._orders, key=lambda order: order[0] != where)
        for origin, positions in () if are_numbers and by_number else own_sheet_first:
            if len(positions) == len(numbers):
                table, named = (f"A table in {where}", "the one beside it") if origin == where else (where, origin)
                self.notes.append(f"{table} has no names, so its departments were taken in the order of {named}.")
                return positions
        if are_numbers:
            return self.add(numbers, where, complete=True)
        raise refusal(
            where,
            f"has {len(numbers)} rows and no names, so it cannot be matched to the {len(self.names)} "
            f"departments of {self._origins[0]}. Add the names.",
        )

    def _check_new_names(self, new: list[str], found: set[int | None], where: Where, complete: bool) -> None:
        absent = [name for position, name in enumerate(self.names) if position not in found]
        new = [name for name in new if not self.naming.is_answered(name)]
        if new and len(absent) == len(self.names) and not set(map(key, new + absent)) <= self.declared:
            raise self._nothing_in_common(new, where)
        for name in new:
            match = near_miss(name, absent, strict=True) if len(new) > _MOST_SUGGESTED else suggestion(name, absent)
            if not match and self.is_complete and not complete:  # a list may spell one department in two ways
                match = near_miss(name, self.names, strict=True)
            if match:
                self._report_likeness(name, match, where, complete)

    def _nothing_in_common(self, new: list[str], where: Where) -> UnmatchedNameError:
        pairs = [(name, match) for name in new[:_MOST_SUGGESTED] if (match := suggestion(name, self.names))]
        flags = " ".join(f'--match "{name}={match}"' for name, match in pairs or [("NAME", "DEPARTMENT")])
        return UnmatchedNameError(
            f"{where} has no department in common with {self._origins[0]}: one has {listed(new, 4)}, and the "
            f"other {listed(self.names, 4)}. Use the same names in both, or match them: {flags}"
        )

    def _report_likeness(self, name: str, match: str, where: Where, complete: bool) -> None:
        """A typo is refused, as is any likeness between two tables that should each name all. The rest get a note."""
        if {key(name), key(match)} <= self.declared or self.naming.is_answered(match):
            return
        both = f'"{name}" in {where} is not in {self._origins[self.names.index(match)]}, which has "{match}".'
        if is_typo(name, match) or (complete and self.is_complete):
            raise UnmatchedNameError(f"{both} {match_remedy(name, match)}")
        self.notes.append(f'{both} They were read as two departments. If they are one: --match "{name}={match}"')
