"""The report on one or two sheets of A4."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mofl.analysis.explain import wishes
from mofl.analysis.summary import Alternative
from mofl.exports import contents
from mofl.exports.contents import Figure, Report
from mofl.exports.fonts import font_notes, typeface
from mofl.exports.painting import as_pdf
from mofl.exports.plan import before_and_after, legend_and_key, scale_to_fit, thumbnail, typical_side
from mofl.exports.shapes import ACCENT, MUTED, PANEL, Box, Picture, abreast, stacked
from mofl.exports.typesetting import BODY, SMALL, Typesetter, rule, shared_out
from mofl.plots import colours

_A4 = (210 / 25.4 * 96, 297 / 25.4 * 96)
_MARGIN, _FOOT, _GAP, _SECTION_GAP, _CAPTION, _LEGEND = 48, 12, 20, 18, 20, 34
_MOST_PAGES = 2
_AMPLE_BOX = 60


class Fit(NamedTuple):
    """How tightly to set the pages: the plans' share of page one, the longest list, and the scale."""

    plans: float
    longest: int
    zoom: float


def _fits() -> Iterator[Fit]:
    """From the most generous. Lists are cut before the type gets small."""
    yield from (Fit(plans, 500, 1.0) for plans in (1.0, 0.8))
    yield from (Fit(1.0, longest, 0.9) for longest in (500, 80, 60, 40, 30, 20, 12))
    yield from (Fit(0.8, 8, 0.9**step) for step in itertools.count(1))


class Part(NamedTuple):
    """What stays together. If it falls at the top of a page, `heading` is repeated above it."""

    picture: Picture
    heading: Picture = Picture(0, 0)


def _shortened(items: Sequence[str], most: int) -> list[str]:
    return list(items) if len(items) <= most else [*items[:most], f"and {len(items) - most} more"]


@dataclass(frozen=True)
class _Pages:
    report: Report
    setter: Typesetter
    fit: Fit

    @property
    def width(self) -> float:
        return _A4[0] / self.fit.zoom - 2 * _MARGIN

    @property
    def room(self) -> float:
        return _A4[1] / self.fit.zoom - 2 * _MARGIN - _FOOT

    def _section(self, heading: str, *parts: Picture) -> Picture:
        top = self.setter.paragraph(heading, self.width, 14, bold=True, colour=ACCENT)
        return stacked([Picture(0, _SECTION_GAP - 6), top, *parts], 6)

    def _card(self, figure: Figure, width: float) -> Picture:
        inner, words = width - 20, self.setter.paragraph
        size = min(21, inner / self.setter.face.width(figure.value, 1, bold=True))
        lines = [
            words(figure.label, inner, SMALL, colour=MUTED, bold=True),
            words(figure.value, inner, size, bold=True).padded(0, (21 - size) * 0.625),
            words(figure.detail, inner, SMALL, colour=MUTED),
        ]
        return stacked(lines, 1).padded(10, 9)

    def opening(self) -> Picture:
        summary, problem, words = self.report.summary, self.report.project.problem, self.setter.paragraph
        figures = contents.figures(summary.proposal)
        width = (self.width + 8) / max(len(figures), 3) - 8
        cards = abreast((self._card(each, width) for each in figures), 8)
        panels = (Box(i * (width + 8), 0, width, cards.height, PANEL) for i in range(len(figures)))
        name = [
            words(contents.title(problem), self.width, 15, bold=True, colour=ACCENT),
            words(contents.subtitle(problem), self.width, BODY, colour=MUTED),
        ]
        return stacked(
            [
                stacked([stacked(name, 1), rule(self.width, ACCENT, 1.5)], 8),
                words(summary.headline, self.width, 22, bold=True),
                cards._replace(shapes=(*panels, *cards.shapes)),
            ],
            14,
        )

    def plans(self, room: float) -> tuple[Picture, list[str]]:
        """Side by side, unless one above the other is much larger. Also the key to names cut short."""
        summary, floor = self.report.summary, self.report.project.problem.floor
        count = 2 if summary.today else 1
        beside = scale_to_fit(floor, (self.width + _GAP) / count - _GAP, 0.6 * room)
        above = scale_to_fit(floor, self.width, (room - _LEGEND) / 2 - _CAPTION)
        ample = _AMPLE_BOX / typical_side(summary.proposal)
        is_beside = beside >= min(ample, above / 1.15)
        plans = before_and_after(summary, min(beside, 1.8 * ample) if is_beside else above)
        captioned = [stacked([self.setter.words(name, 13, bold=True), p.picture], 2) for name, p in plans.items()]
        both = abreast(captioned, _GAP) if is_beside else stacked(captioned)
        both = both.padded((self.width - both.width) / 2, 0)
        legend, key = legend_and_key(plans.values())
        return stacked([Picture(0, 14), both, Picture(0, 4), self.setter.legend(legend, self.width)]), key

    def moves(self) -> list[Part]:
        """In two columns where a long list is narrow enough. A list in one column may run over the page."""
        if not (table := contents.move_list(self.report.summary)):
            return []
        shown, half = table[: self.fit.longest], (self.width - _GAP) / 2
        rest = f"And {len(table) - len(shown)} more: the web page and the workbook list every move."
        ending = [self.setter.paragraph(rest, self.width, SMALL, colour=MUTED).padded(0, 4)] * (shown != table)

        def rows(headings: list[str], size: float) -> tuple[list[list[str]], list[float], list[bool]]:
            cells = [headings, *([row[each] or "" for each in headings] for row in shown)]
            return cells, self.setter.column_widths(cells, size), list(map(contents.is_amount, headings))

        cells, needs, right = rows([each for each in table[0] if each != "Takes the place of"], 9)
        if len(shown) > 20 and sum(needs) <= half:
            top, *body = self.setter.table(cells, shared_out(needs, half), right, 9)
            middle = math.ceil(len(body) / 2)
            top = abreast([top, top], _GAP)
            body = [abreast(body[i::middle], _GAP) for i in range(middle)]
        else:
            cells, needs, right = rows(list(table[0]), SMALL)
            top, *body = self.setter.table(cells, shared_out(needs, self.width), right, SMALL)
        kept = len(body) if len(body) <= 16 else 3
        first = self._section("What to move", stacked([top, *body[:kept]]))
        return [Part(first), *(Part(each, top) for each in body[kept:]), *map(Part, ending)]

    def _alternative(self, option: Alternative, width: float, is_alone: bool) -> Picture:
        words, picture = self.setter.paragraph, thumbnail(option.result, width, 160)
        name = words(option.title, width, 12, bold=True)
        said = [words(option.outcome, width, SMALL), words(option.trade, width, SMALL, colour=MUTED)]
        return abreast([picture, stacked([name, *said], 5)], _GAP) if is_alone else stacked([name, picture, *said], 5)

    def alternatives(self) -> list[Picture]:
        options = self.report.summary.alternatives
        width = (self.width + _GAP) / max(len(options), 2) - _GAP
        row = abreast((self._alternative(each, width, len(options) == 1) for each in options), _GAP)
        return [self._section("Other choices", row)] if options else []

    def wishes(self) -> list[Picture]:
        summary, problem = self.report.summary, self.report.project.problem
        groups: dict[tuple[bool, bool], list[str]] = {}
        for wish in wishes(problem, summary.proposal.places):
            pair = f"{problem.departments[wish.first]} and {problem.departments[wish.second]}"
            groups.setdefault((wish.met, wish.rating == "X"), []).append(pair)
        rows = [self.setter.paragraph(summary.wishes, self.width)]
        for (met, apart), pairs in sorted(groups.items()):
            label = f"{'Met' if met else 'Missed'}: {'apart' if apart else 'side by side'}"
            listing = "; ".join(_shortened(pairs, self.fit.longest // (4 if met else 2))) + "."
            cells = [
                self.setter.paragraph(label, 124, SMALL, bold=True, colour=colours.MET if met else colours.MISSED),
                self.setter.paragraph(listing, self.width - 124, SMALL),
            ]
            rows.append(abreast(cells))
        return [self._section("Closeness wishes", *rows)] if groups else []

    def parts(self) -> list[Part]:
        opening = self.opening()
        plans, key = self.plans(max(self.room - opening.height, self.room / 2) * self.fit.plans)
        names = self.setter.key(_shortened(key, 4 * self.fit.longest), self.width, 9)
        notes = [*contents.assumptions(self.report), *font_notes(self.report.project.problem)]
        assumed = self._section("What this assumes", self.setter.bullets(notes, self.width))
        return [
            *map(Part, [opening, plans, *([names.padded(0, 6)] if key else [])]),
            *self.moves(),
            *map(Part, [*self.alternatives(), *self.wishes(), assumed]),
        ]

    def pages(self) -> list[Picture] | None:
        """None if it all takes too many pages."""
        width, height = (side / self.fit.zoom for side in _A4)
        filled: list[list[Picture]] = [[]]
        for picture, heading in self.parts():
            if sum(each.height for each in filled[-1]) + picture.height > self.room:
                filled.append([heading])
            filled[-1].append(picture)
            if len(filled) > _MOST_PAGES or picture.height > self.room:
                return None
        pages = []
        for number, parts in enumerate(filled, 1):
            count = f"Page {number} of {len(filled)}"
            foot = [
                self.setter.paragraph(text, self.width / 2, 9, colour=MUTED, anchor=anchor)
                for text, anchor in (("Made with mofl", "start"), (count, "end"))
            ]
            shapes = (*stacked(parts).at(_MARGIN, _MARGIN), *abreast(foot).at(_MARGIN, height - _MARGIN))
            pages.append(Picture(width, height, shapes))
        return pages


def write_pdf(report: Report) -> bytes:
    problem = report.project.problem
    setter = Typesetter(typeface(problem))
    pages, fit = next((pages, fit) for fit in _fits() if (pages := _Pages(report, setter, fit).pages()))
    return as_pdf(pages, setter.face, fit.zoom, contents.title(problem))
