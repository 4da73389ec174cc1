"""What each verb does. Each gives two ways to say its answer: as JSON data and as text."""

import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import mofl
from mofl.analysis.proposal.drawbacks import drawbacks
from mofl.analysis.proposal.headline import headline
from mofl.cli import text
from mofl.cli.encoding import printable
from mofl.files.load import load_project
from mofl.files.samples import sample_path
from mofl.model.checks import InputError
from mofl.model.project import Project, asked_weights
from mofl.scoring.models import DEFAULT_MODEL

Answer = tuple[Callable[[], dict[str, Any]], Callable[[], str]]

_LIMITS = ("max_moves", "budget")
_FILE_FLAGS = "flow closeness unit_cost distance floor areas building rules backdrop"
_READING_FLAGS = (
    f"{_FILE_FLAGS} grid cell site metric module storey_cost rates pairs_once scale closeness_by decimal hidden"
)


def _project(asked: Namespace) -> Project:
    """The problem that the flags name. A project file's own settings hold unless a flag overrides them."""
    if asked.sample and asked.file:
        raise InputError("Both a FILE and --sample were given. Give one of them.")
    flags = {name: getattr(asked, name) for name in _READING_FLAGS.split()}
    file = sample_path(asked.sample) if asked.sample else asked.file
    project = load_project(file, pins=asked.pin, matches=asked.match, **flags)
    if asked.w1 is not None or asked.weights is not None:
        project = project.replace(weights=asked_weights(project.problem, asked.w1, asked.weights), chosen=None)
    settings = {name: value for name in ("seed", "confidence") if (value := getattr(asked, name)) is not None}
    return project.replace(**settings)


def _only_default(asked: Namespace, *flags: str) -> None:
    for flag in flags:
        if (value := getattr(asked, flag)) not in ("auto", DEFAULT_MODEL):
            raise InputError(f"`{asked.verb}` cannot use --{flag} {value}. Leave it out, or use `solve` or `sweep`.")


@contextmanager
def _searching(asked: Namespace, project: Project) -> Iterator[dict[str, Any]]:
    """The arguments that all searches share. The first Ctrl-C keeps the best so far, and the second quits."""
    from mofl.search.runtime.run import COMPILING

    cancel, told = threading.Event(), set[str]()

    def progress(share: float, doing: str) -> None:
        doing = printable(doing, sys.stderr)
        if sys.stderr.isatty():
            print(f"\r{f'{share:4.0%} {doing}':<78}", end="", file=sys.stderr, flush=True)
        elif doing == COMPILING and doing not in told:
            print(doing, file=sys.stderr, flush=True)
        told.add(doing)

    def interrupt(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    on_main_thread = threading.current_thread() is threading.main_thread()
    usual = signal.signal(signal.SIGINT, interrupt) if on_main_thread else None
    try:
        running = {"seconds": asked.seconds, "threads": asked.threads, "progress": progress, "cancel": cancel}
        yield running | {"seed": project.seed, "confidence": project.confidence}
    finally:
        if usual is not None:
            signal.signal(signal.SIGINT, usual)
        if told and sys.stderr.isatty():
            print(f"\r{'':<78}\r", end="", file=sys.stderr)


def _model(asked: Namespace) -> dict[str, Any]:
    return {"model": asked.model, "urban_c": asked.urban_c}


def _answer(project: Project, data: Callable[[], dict[str, Any]], words: Callable[[], str], *notes: str) -> Answer:
    """The first routes and the notes from reading come with every answer, so that no assumption goes unseen."""
    every = list(dict.fromkeys([*project.problem.notes, *notes]))

    def as_text() -> str:
        return "\n\n".join(filter(None, [words(), text.routes(project.problem), text.notes(every)]))

    return lambda: data() | {"notes": every}, as_text


def _listed(project: Project, results: list["mofl.Result"], words: Callable[[], str]) -> Answer:
    notes = (note for each in results for note in each.notes)
    return _answer(project, lambda: {"results": [each.to_dict() for each in results]}, words, *notes)


def _check(asked: Namespace) -> Answer:
    project = _project(asked)
    read = mofl.check(project.problem)
    read["notes"] = list(dict.fromkeys(read["notes"]))
    return lambda: read, lambda: text.problem(project.problem, read["notes"])


def _solve(asked: Namespace) -> Answer:
    project = _project(asked)
    limits = project.limits | {name: value for name in _LIMITS if (value := getattr(asked, name)) is not None}
    with _searching(asked, project) as search:
        result = mofl.solve(
            project.problem, weights=project.weights, method=asked.method, **limits, **_model(asked), **search
        )
    return _answer(project, result.to_dict, lambda: text.result(result), *drawbacks(result), *result.notes)


def _score(asked: Namespace) -> Answer:
    project = _project(asked)
    result = mofl.score(project.problem, weights=project.weights, confidence=project.confidence, **_model(asked))
    return _answer(project, result.to_dict, lambda: text.result(result), *result.notes)


def _sweep(asked: Namespace) -> Answer:
    project = _project(asked)
    with _searching(asked, project) as search:
        results = mofl.sweep(project.problem, method=asked.method, **_model(asked), **search)
    return _listed(project, results, lambda: text.sweep(results))


def _front(asked: Namespace) -> Answer:
    _only_default(asked, "method", "model")
    project = _project(asked)
    with _searching(asked, project) as search:
        found = mofl.front(project.problem, **search)
    return _answer(project, found.to_dict, lambda: text.front(found), *found.at().notes)


def _moves(asked: Namespace) -> Answer:
    _only_default(asked, "method")
    project = _project(asked)
    with _searching(asked, project) as search:
        curve = mofl.moves(project.problem, weights=project.weights, **_model(asked), **search)
    return _listed(project, curve, lambda: text.moves(curve))


def _input_files(asked: Namespace) -> Iterator[str]:
    """Without what follows "::", which points into a file."""
    for flag in ("file", *_FILE_FLAGS.split()):
        given = getattr(asked, flag)
        for name in given if isinstance(given, list) else filter(None, [given]):
            yield from filter(os.path.exists, (name, name.partition("::")[0]))


def _report(asked: Namespace) -> Answer:
    from mofl.exports.report import with_limits, write_report

    project = with_limits(_project(asked), asked.method, asked.max_moves, asked.budget)
    loses = os.path.exists(asked.output) and not asked.output.lower().endswith(".json")  # a project keeps it all
    if loses and any(os.path.samefile(each, asked.output) for each in _input_files(asked)):
        raise InputError(f"{asked.output} is an input, and the report would replace it. Give -o another name.")
    with _searching(asked, project) as search:
        del search["seed"], search["confidence"]
        proposal, notes = write_report(project, asked.output, method=asked.method, **_model(asked), **search)
    if proposal is None:
        return _answer(project, lambda: {"file": asked.output}, lambda: f"Wrote {asked.output}")
    data = {"file": asked.output, "headline": headline(proposal)}
    words = f"Wrote {asked.output}\n{data['headline']}"
    return _answer(project, lambda: data | {"proposal": proposal.to_dict()}, lambda: words, *notes)


def serve(asked: Namespace) -> int:
    # A plain `kill` then ends the server too, and not just this process.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    return mofl.app(host=asked.host, port=asked.port, browser=not asked.no_browser)


VERBS: dict[str, Callable[[Namespace], Answer]] = {
    "check": _check,
    "solve": _solve,
    "score": _score,
    "sweep": _sweep,
    "front": _front,
    "moves": _moves,
    "report": _report,
}
