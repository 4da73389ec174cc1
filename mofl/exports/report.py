"""A proposal as a file: which files there are, and the searches that each needs."""

import os
import threading
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from mofl.analysis.front import front
from mofl.analysis.moves import moves
from mofl.analysis.result import Result, score
from mofl.analysis.solve import check_method, solve
from mofl.analysis.summary import summarise
from mofl.exports.contents import Report
from mofl.exports.fonts import first_use, font_notes
from mofl.files.atomic import write_atomically
from mofl.files.project_file import project_to_json, save_project
from mofl.model.checks import InputError, checked_choice, checked_size
from mofl.model.geometry import Place
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE, Project, asked_weights
from mofl.model.site import Site
from mofl.scoring.models import DEFAULT_MODEL, earlier_model
from mofl.search.run import Progress

__all__ = ["FORMATS", "Report", "font_notes", "render", "report", "write_report"]


class Format(NamedTuple):
    label: str
    mime: str


FORMATS = {
    "html": Format("Web page", "text/html"),
    "pdf": Format("PDF", "application/pdf"),
    "xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "png": Format("PNG", "image/png"),
    "svg": Format("SVG", "image/svg+xml"),
    "dxf": Format("DXF", "image/vnd.dxf"),
    "json": Format("Project file", "application/json"),
}
_DOCUMENTS = {"html": "web_page", "pdf": "pdf", "xlsx": "workbook"}
"""Ending → the module that writes it from a Report."""
_DRAWINGS = {"png": "sheet", "svg": "sheet", "dxf": "dxf"}
"""Ending → the module that writes it from the proposal alone."""


def _writer(ending: str) -> Callable[[Any], bytes]:
    """Imported on first use, since the drawing and spreadsheet libraries are slow to load."""
    with first_use:
        return getattr(import_module(f"mofl.exports.{(_DOCUMENTS | _DRAWINGS)[ending]}"), f"write_{ending}")


def render(report: Report, ending: str) -> bytes:
    """The file with one of the FORMATS' endings. Runs no search, and may be called from any thread."""
    checked_choice(ending, FORMATS, "The kind of file")
    if ending == "json":
        return project_to_json(report.project).encode()
    return _writer(ending)(report if ending in _DOCUMENTS else report.summary.proposal)


def _checked_ending(path: str | os.PathLike[str]) -> str:
    """Refuses at once what would otherwise fail only after the search."""
    target = Path(path)
    if (ending := target.suffix[1:].lower()) not in FORMATS:
        endings = ", ".join(f".{each}" for each in FORMATS)
        raise InputError(f"Cannot tell what to write from the name {path}. End it in one of {endings}.")
    if os.path.isdir(target):
        raise InputError(f"Cannot write {path}: it is a folder. Give the name of a file.")
    if not os.path.isdir(folder := os.path.dirname(os.path.realpath(target))):
        raise InputError(f"Cannot write {path}: there is no folder {folder}. Create it, or choose another.")
    if not os.access(folder, os.W_OK):
        raise InputError(f"Cannot write {path}: you may not write in {folder}. Choose another folder.")
    return ending


def _shared(
    shares: dict[str, int], seconds: float | None, progress: Progress | None, common: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    """The arguments of each search that has a share, with its part of the time and of the progress bar."""
    total = sum(shares.values())

    def arguments(share: int, end: int) -> dict[str, Any]:
        return common | {
            "seconds": None if seconds is None else checked_size(seconds, "Seconds") * share / total,
            "progress": progress and (lambda done, text: progress((end - share + done * share) / total, text)),
        }

    ends = accumulate(shares.values())
    return {name: arguments(share, end) for (name, share), end in zip(shares.items(), ends, strict=True) if share}


def write_report(
    project: Project,
    path: str | os.PathLike[str],
    *,
    method: str = "auto",
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
    seconds: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> list[str]:
    """Search for what the file's ending needs, and write it. Returns notes for the user."""
    ending, problem, weights = _checked_ending(path), project.problem, project.weights
    check_method(problem, method)
    if ending == "json":
        save_project(project, path)
        return []
    earlier_model(problem, model, weights, urban_c)  # refuses a bad model before any search
    is_document = ending in _DOCUMENTS
    solves = not project.chosen and (method, model) != ("auto", DEFAULT_MODEL)
    shares = {
        "solve": 2 * solves,
        "front": 3 * (is_document or not (solves or project.chosen)),
        "moves": int(is_document and bool(problem.baseline) and not isinstance(problem.floor, Site)),
    }
    common = {"seed": project.seed, "confidence": project.confidence, "threads": threads, "cancel": cancel}
    asked = _shared(shares, seconds, progress, common)
    scoring: dict[str, Any] = {"weights": weights, "model": model, "urban_c": urban_c}

    proposal: Result | None = None
    if project.chosen:
        proposal = score(problem, project.chosen, confidence=project.confidence, **scoring)
    elif solves:
        proposal = solve(problem, method=method, **scoring, **asked["solve"])
    if "front" in asked:
        found = front(problem, **asked["front"])
        proposal = proposal or found.at(weights=weights)
    assert proposal is not None
    if is_document:
        curve = moves(problem, weights=weights, **asked["moves"]) if "moves" in asked else None
        data = render(Report(project, summarise(proposal, found, curve), found, curve), ending)
    else:
        data = _writer(ending)(proposal)
    write_atomically(path, data)
    return [*proposal.notes, *(font_notes(problem) if ending in ("pdf", "png") else ())]


def report(
    problem: Problem,
    path: str | os.PathLike[str],
    *,
    w1: float | None = None,
    weights: Sequence[float] | None = None,
    layout: Sequence[Place] | Mapping[str, Place] | None = None,
    method: str = "auto",
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> list[str]:
    """Write a report (.html, .pdf), a workbook (.xlsx), a drawing (.png, .svg, .dxf) or a project file
    (.json), by the ending of `path`. Returns notes, such as on letters that no font here has.

    The file proposes `layout`, a place for each department in order or by name, or else the best layout at
    the weights. `seconds` is for all the searches that the file needs. The other arguments are those of
    `solve`. An existing file is replaced whole or not at all.

    Examples
    --------
    >>> import mofl, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plan.svg")
    ...     mofl.report(mofl.sample("sample6"), path, w1=0.7), path.exists()
    ([], True)
    """
    project = Project(
        problem,
        weights=asked_weights(problem, w1, weights),
        confidence=confidence,
        seed=seed,
        chosen=None if layout is None else problem.checked_layout(layout),
    )
    return write_report(
        project,
        path,
        method=method,
        model=model,
        urban_c=urban_c,
        seconds=seconds,
        threads=threads,
        progress=progress,
        cancel=cancel,
    )
