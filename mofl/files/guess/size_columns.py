"""Which columns of a list of departments hold their sizes and other details, and which only look like sizes."""

import math
import re
from collections.abc import Sequence

import numpy as np

from mofl.files.cells.sides import two_sides
from mofl.files.cells.values import likely_value
from mofl.files.cells.vocabulary import is_total, says_allowance, says_height, says_square_units, unit_named_in
from mofl.files.cells.words import words
from mofl.files.guess.columns import Column, hinted, product_among, without_shares
from mofl.files.tables import MEANINGS

Columns = Sequence[Column]
Meanings = dict[int, str]

DETAILS = MEANINGS["areas"].keys() - {"department", "code", "count", "allowance", "size"}
_WORDED = ("anchor", "zone", "location", "pin_location", "pinned", "fixed", "turn", "max_aspect", "code")
_UNSETTLED = ("", "value", "size", "width", "length", "distance")
_LONGEST_USUAL_ASPECT = 6.5
"""Two columns whose typical ratio is above this are an area and something else, and no width and length."""


# Numbers that are no size


def _stands_for_a_side(column: Column, side: Column, height: Column) -> bool:
    """Whether a column under an unknown heading makes three dimensions with these two, as D does in W, D, H."""
    is_between = side.index < column.index < height.index
    is_initial = len(words(column.heading)) == 1 == len(words(height.heading))
    has_same_unit = unit_named_in(column.heading) == unit_named_in(height.heading) != ""
    return (is_between or is_initial or has_same_unit) and not says_square_units(column.heading)


def _is_second_side(height: Column, columns: Columns) -> bool:
    """As on a drawing, a height is the second side of a rectangle that has no other."""
    sides = [column for column in hinted(columns, "width", "length") if not says_height(column.heading)]
    if height.hint != "length" or len(sides) != 1:
        return False
    if hinted(columns, "x"):
        return True
    if areas := [column for column in hinted(columns, "area") if column.is_numeric]:
        return bool(np.isclose(areas[0].values, sides[0].values * height.values, rtol=0.02).any())
    unknown = [column for column in hinted(columns, "") if column.is_numeric]
    return not any(_stands_for_a_side(column, sides[0], height) for column in unknown)


def heights_above_floor(columns: Columns) -> list[Column]:
    heights = [column for column in hinted(columns, "", "length") if says_height(column.heading)]
    return [height for height in heights if not _is_second_side(height, columns)]


def _unknown_coordinates(columns: Columns) -> list[Column]:
    """Columns whose headings differ only in x and y, such as x1 and y1, and mean nothing that we know."""
    headings = {column: words(column.heading).split() for column in hinted(columns, "")}

    def has_twin(heading: list[str]) -> bool:
        twin = [{"x": "y", "y": "x", "z": "x"}.get(word, word) for word in heading]
        return twin != heading and (twin in headings.values() or bool(hinted(columns, "x")))

    return [column for column, heading in headings.items() if has_twin(heading)]


def _degrees(columns: Columns) -> list[Column]:
    """Beside a latitude, the Spanish "longitud" is no length."""
    angles = [column for column in columns if re.fullmatch(r"lat(?:itude?)?|long?(?:itude?)?", words(column.heading))]
    return angles if len(angles) > 1 else []


def _sides_of_the_hall(columns: Columns) -> list[Column]:
    """A single size at the top of a list of areas, which could hold them all."""
    areas = [column for column in hinted(columns, "area") if column.is_numeric and len(column.filled) > 1]
    single = [column for column in columns if len(column.filled) == 1]
    if in_one_cell := [column for column in single if two_sides(column.filled[0])]:
        hall, sides = in_one_cell[:1], two_sides(in_one_cell[0].filled[0])
    else:
        hall = hinted(single, "width", "length")
        sides = [column.filled[0] for column in hall]
    if not areas or len(sides) != 2:
        return []
    return hall if math.prod(likely_value(side) or 0 for side in sides) >= np.nansum(areas[0].values) else []


def on_the_floor(columns: Columns) -> list[Column]:
    """The columns less those that would be mistaken for a department's sides."""
    others = heights_above_floor(columns) + _unknown_coordinates(columns) + _degrees(columns)
    others += _sides_of_the_hall(columns)
    return [column for column in columns if column not in others]


# By their headings


def _fits_its_heading(column: Column) -> bool:
    return column.hint in _WORDED or not column.is_prose or len(column.filled) < 3


def _having(meaning: str, columns: Columns, meanings: Meanings) -> list[Column]:
    return [column for column in columns if meanings.get(column.index) == meaning]


def _with_one_area(columns: Columns, meanings: Meanings) -> Meanings:
    """Of a net area, an allowance for aisles and a total area, only the total counts."""
    areas = _having("area", columns, meanings)
    totals = [column for column in areas if is_total(column.heading) or "total" in words(column.heading)]
    if len(areas) > 1 and (totals or any(says_allowance(column.heading) for column in columns)):
        gross = (totals or areas)[-1]
        return {index: meaning for index, meaning in meanings.items() if meaning != "area" or index == gross.index}
    allowances = [] if totals else hinted(columns, "allowance")
    return meanings | {column.index: "allowance" for column in allowances if column.is_numeric}


def headed_details(columns: Columns) -> Meanings:
    """The columns whose headings name a detail, and whose values could be that."""
    meanings = {column.index: column.hint for column in hinted(columns, *DETAILS) if _fits_its_heading(column)}
    meanings |= {column.index: "size" for column in columns if column.share(two_sides) > 0.5}
    lengths = _having("length", columns, meanings)
    if len(lengths) == 2 and "width" not in meanings.values():  # Length and Depth
        meanings[lengths[0].index] = "width"
    meanings = _with_one_area(columns, meanings)
    if not {"width", "size"} & set(meanings.values()):  # with no sides to keep, Fixed means that it stays put
        meanings |= {column.index: "pinned" for column in _having("fixed", columns, meanings)}
    return meanings


# By their values


def _are_sides(first: Column, second: Column) -> bool:
    units = [unit_named_in(column.heading) for column in (first, second)]
    if any(units):
        return units[0] == units[1]
    is_same_for_all = len(second.keys) == 1 and len(second.filled) > 2  # as a limit on the shape is
    ratios = first.values / np.where(second.values > 0, second.values, np.nan)
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if is_same_for_all or not len(ratios):
        return False
    return bool(np.median(np.abs(np.log(ratios))) <= math.log(_LONGEST_USUAL_ASPECT))


def _could_be_sizes(column: Column) -> bool:
    return column.is_full and not (column.values < 0).any() and column.share(lambda cell: "%" in cell) <= 0.5


def _is_in_square_units(column: Column) -> bool:
    return says_square_units(column.heading) or column.share(says_square_units) > 0.5


def _is_in_units_of_length(column: Column) -> bool:
    return bool(unit_named_in(column.heading)) or column.share(unit_named_in) > 0.5


def _as_sides(first: Column, second: Column) -> Meanings:
    """A heading that names its side keeps it."""
    width, length = (second, first) if first.hint == "length" or second.hint == "width" else (first, second)
    return {width.index: "width", length.index: "length"}


def sizes_by_value(numbers: Columns, beside_coordinates: bool = False) -> Meanings:
    """Sizes among columns of numbers whose headings do not settle them."""
    numbers = without_shares(list(filter(_could_be_sizes, numbers)))
    if areas := list(filter(_is_in_square_units, numbers)):
        return {areas[-1].index: "area"}
    if product := product_among(numbers):
        return _as_sides(*product[:2]) | {product[2].index: "area"}
    if len(lengths := list(filter(_is_in_units_of_length, numbers))) > 1:
        return _as_sides(*lengths[:2])
    if len(numbers) > 1 and _are_sides(*numbers[:2]):
        return _as_sides(*numbers[:2])
    is_one_side = len(numbers) == 1 and hinted(numbers, "width", "length")
    if is_one_side or beside_coordinates:  # there, one more number is as likely an angle or a storey
        return {}
    return {max(numbers[:3], key=lambda column: np.nanmedian(column.values)).index: "area"} if numbers else {}


def is_headed_as_size(column: Column) -> bool:
    """As "Footprint" and "Needed (m²)" are, which leave it to the values what kind of size this is."""
    return column.is_numeric and (column.hint == "size" or (not column.hint and says_square_units(column.heading)))


def unexplained_numbers(columns: Columns) -> list[Column]:
    """The columns of numbers that could be sizes, for all that their headings say."""
    numbers = [column for column in hinted(columns, *_UNSETTLED) if column.is_numeric]

    def is_row_number(column: Column) -> bool:  # a few areas may rise by one by chance
        return column.counts_rows and (len(column.cells) > 5 or (column.values[0] == 1 and len(numbers) > 1))

    return [column for column in numbers if not is_row_number(column)]
