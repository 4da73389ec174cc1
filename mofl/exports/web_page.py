"""The report as one HTML file that asks for nothing else."""

from collections.abc import Iterable
from importlib.resources import files

from mofl.analysis.summary import Alternative
from mofl.analysis.tables import Table, wishes_table
from mofl.exports import contents
from mofl.exports.contents import Report
from mofl.exports.markup import Content, Markup, svg, tag
from mofl.exports.plan import Plan, before_and_after, legend_and_key, scale_to_fit, thumbnail, typical_side
from mofl.exports.slider import slider

_NOTHING_FROM_OUTSIDE = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_WHOLE, _HALF = (1040, 620), (508, 480)
_CRAMPED_BOX = 44
_LONGEST_OPEN_LIST = 12


def _asset(name: str) -> Markup:
    return Markup((files("mofl.exports") / "web" / name).read_text(encoding="utf-8"))


def _section(heading: str, *content: Content, **attributes: str) -> Markup:
    return tag("section", tag("h2", heading), content, **attributes)


def _table(table: Table) -> Markup:
    def cells(name: str, texts: Iterable[str | None]) -> Markup:
        kinds = ("amount" if contents.is_amount(heading) else None for heading in table[0])
        return tag("tr", (tag(name, text, class_=kind) for text, kind in zip(texts, kinds, strict=True)))

    body = tag("tbody", (cells("td", row.values()) for row in table))
    return tag("div", tag("table", tag("thead", cells("th", table[0])), body), class_="scrolls")


def _figures(report: Report) -> Markup:
    cards = (
        tag("div", tag("dt", each.label), tag("dd", tag("strong", each.value), " ", each.detail))
        for each in contents.figures(report.summary.proposal)
    )
    return tag("dl", cards, class_="figures")


def _plans(plans: dict[str, Plan], abreast: bool) -> Content:
    legend, key = legend_and_key(plans.values())
    figures = (tag("figure", tag("figcaption", name), svg(each.picture, name)) for name, each in plans.items())
    return [
        tag("div", figures, class_="plans abreast" if abreast else "plans"),
        tag("ul", (tag("li", svg(mark, ""), name) for name, mark in legend.items()), class_="legend"),
        tag("ul", (tag("li", each) for each in key), class_="legend") if key else None,
    ]


def _alternative(option: Alternative) -> Markup:
    return tag(
        "article",
        tag("h3", option.title),
        svg(thumbnail(option.result, 440, 230), option.title),
        tag("p", option.outcome),
        tag("p", option.trade, class_="note"),
    )


def _wishes(report: Report) -> Content:
    summary = report.summary
    table = wishes_table(summary.proposal.problem, summary.proposal.places)
    lists = []
    for answer, heading in (("no", "Missed"), ("yes", "Met")):
        if rows := [row for row in table if row["Met"] == answer]:
            shown = [{"Between": row["Between"], "And": row["And"], "Wish": row["Wish"]} for row in rows]
            top = tag("summary", f"{heading}: {len(rows)}", class_=heading.lower())
            lists.append(tag("details", top, _table(shown), open="" if len(rows) <= _LONGEST_OPEN_LIST else None))
    return [tag("p", summary.wishes), tag("div", lists, class_="wishes")]


def _body(report: Report) -> Content:
    summary, problem = report.summary, report.project.problem
    box = typical_side(summary.proposal)
    half, whole = scale_to_fit(problem.floor, *_HALF), scale_to_fit(problem.floor, *_WHOLE)
    is_crowded = half * box < _CRAMPED_BOX
    abreast = summary.today is not None and not is_crowded
    scale = half if abreast else min(whole, 140 / box)
    moves = contents.move_list(summary)
    sections = [
        tag("header", tag("p", contents.title(problem)), tag("p", contents.subtitle(problem), class_="note")),
        tag("h1", summary.headline),
        _figures(report),
        _plans(before_and_after(summary, scale), abreast),
    ]
    if moves:
        sections.append(_section("What to move", _table(moves), id="moves"))
    if summary.alternatives:
        cards = tag("div", map(_alternative, summary.alternatives), class_="choices")
        sections.append(_section("Other choices", cards, id="choices"))
    if len(problem.objectives) > 1:
        advice = tag("p", "Drag to change what matters most, and see the best layout for it.", class_="note advice")
        script = tag("script", _asset("page.js"))
        sections.append(_section("Try other priorities", advice, slider(report, is_crowded), script, id="priorities"))
    if summary.wishes:
        sections.append(_section("Closeness wishes", _wishes(report), id="wishes"))
    assumed = tag("ul", (tag("li", each) for each in contents.assumptions(report)))
    return [*sections, _section("What this assumes", assumed, id="assumptions"), tag("footer", "Made with mofl")]


def write_html(report: Report) -> bytes:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_NOTHING_FROM_OUTSIDE),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", contents.title(report.project.problem)),
        tag("style", _asset("page.css")),
    )
    return f"<!doctype html>\n{tag('html', head, tag('body', tag('main', _body(report))), lang='en')}\n".encode()
