"""The proposal on a sheet of its own, as SVG or PNG."""

from mofl.analysis.result import Result
from mofl.analysis.summary import headline
from mofl.exports.contents import title
from mofl.exports.fonts import font_notes, typeface
from mofl.exports.markup import svg
from mofl.exports.painting import as_png
from mofl.exports.plan import plan_of, scale_to_fit, typical_side
from mofl.exports.shapes import MUTED, WHITE, Box, Picture, stacked
from mofl.exports.typesetting import SMALL, Typesetter

_USUAL_SIZE, _LONGEST_SIDE, _NARROWEST = (1000, 640), 4000, 560
_READABLE_BOX = 76
_MOST_DOTS = 16e6


def _sheet(result: Result, notes: list[str]) -> Picture:
    """A crowded plan gets a larger sheet, to keep its names readable."""
    problem, floor = result.problem, result.problem.floor
    readable = min(_READABLE_BOX / typical_side(result), _LONGEST_SIDE / max(floor.size))
    plan = plan_of(result, problem.baseline, max(scale_to_fit(floor, *_USUAL_SIZE), readable))
    width, setter = max(plan.picture.width, _NARROWEST), Typesetter(typeface(problem))
    heading = [
        setter.paragraph(title(problem), width, 21, bold=True),
        setter.paragraph(headline(result), width, 14, colour=MUTED),
    ]
    parts = [stacked(heading, 4), plan.picture, setter.legend(plan.legend, width), setter.key(plan.key, width)]
    parts += [setter.paragraph(each, width, SMALL, colour=MUTED) for each in notes]
    sheet = stacked(parts, 10).padded(28, 24)
    return sheet._replace(shapes=(Box(0, 0, sheet.width, sheet.height, WHITE), *sheet.shapes))


def write_svg(result: Result) -> bytes:
    drawn = svg(_sheet(result, []), title(result.problem), xmlns="http://www.w3.org/2000/svg")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{drawn}\n'.encode()


def write_png(result: Result) -> bytes:
    problem = result.problem
    sheet = _sheet(result, font_notes(problem))
    sharpness = min(2.0, (_MOST_DOTS / (sheet.width * sheet.height)) ** 0.5)
    return as_png(sheet, typeface(problem), sharpness, title(problem))
