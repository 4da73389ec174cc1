"""Asking for a search from a page: cached by content, with progress and a way to stop."""

import dataclasses
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from mofl.analysis.front import Front, front
from mofl.analysis.moves import moves
from mofl.analysis.result import Result, score
from mofl.model.checks import InputError
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.ui import state
from mofl.ui.jobs import Jobs

T = TypeVar("T")

_jobs = Jobs()
_QUIET_SECONDS = 0.25
"""An answer that comes sooner than this shows no progress bar."""
_OWN_ANSWERS, _STOP_ASKED = "own answers", "stop asked"
_MOST_OWN_ANSWERS = 6
# A first view of a small problem is cheap, so that a class can start together. "Search harder" adds more.
# The smallest get the full effort, which ends in a proof.
_SMALL_PROBLEMS, _FIRST_EFFORT, _HARDER_EFFORT = range(13, 25), 0.3, 3.0


def _own_answers() -> dict[Hashable, Any]:
    """Answers that depend on what this visitor did: stopped searches, and harder ones."""
    return st.session_state.setdefault(_OWN_ANSWERS, {})


def _keep(key: Hashable, answer: Any) -> None:
    answers = _own_answers()
    answers.pop(key, None)
    answers[key] = answer
    while len(answers) > _MOST_OWN_ANSWERS:
        del answers[next(iter(answers))]


def _key(work: Callable[..., Any], problem: Problem, options: dict[str, Any]) -> Hashable:
    return work.__module__, work.__qualname__, problem.fingerprint, tuple(sorted(options.items()))


def computed(label: str, work: Callable[..., T], problem: Problem, **options: Hashable) -> T:
    """`work(problem, **options, progress=…, cancel=…)`, run once for all visitors who ask the same.

    `work` is a module's own function, and its answer must not be changed. `label` is shown while it runs.
    """
    key = _key(work, problem, options)
    if key in _own_answers():
        return _own_answers()[key]
    places = len(problem.departments if isinstance(problem.floor, Site) else problem.floor.places)
    size = 20_000 * len(problem.departments) + 16 * places**2 * (1 + len(problem.objectives))
    slot = st.empty()
    with _jobs.waiting_for(key, partial(work, problem, **options), size) as job:
        if st.session_state.get(_STOP_ASKED) == key:
            del st.session_state[_STOP_ASKED]
            _jobs.stop(key, job)
        if not job.done.wait(_QUIET_SECONDS):
            with slot.container():
                bar = st.progress(0.0, label)
                st.button(
                    "Stop and keep the best so far",
                    key=f"stop {id(job)}",
                    on_click=st.session_state.__setitem__,
                    args=(_STOP_ASKED, key),
                )
            while not job.done.wait(_QUIET_SECONDS):
                share, text = job.progress
                bar.progress(share, f"{label}: {text[:1].lower()}{text[1:]}…")
            slot.empty()
    if job.error:
        # A fresh error, so that the shared one does not collect every visitor's stack frames.
        raise InputError(str(job.error)) if isinstance(job.error, InputError) else job.error
    if job.cancel.is_set():
        _keep(key, job.value)
    return job.value


def _first_search(problem: Problem) -> dict[str, Any]:
    small = len(problem.departments) in _SMALL_PROBLEMS and not isinstance(problem.floor, Site)
    return {"seed": state.project().seed, "effort": _FIRST_EFFORT if small else 1.0}


def front_of(problem: Problem | None = None, **starts: tuple[Layout, ...]) -> Front:
    """The efficient layouts of a problem, by default the visitor's."""
    problem = problem or state.problem()
    found = computed("Finding the best layouts", front, problem.essence, **_first_search(problem), **starts)
    return dataclasses.replace(found, problem=problem, confidence=state.project().confidence)


def search_harder(found: Front, attempt: int) -> Front:
    """Add what a longer search finds to this visitor's front."""
    essence, seed = found.problem.essence, state.project().seed + attempt
    better = computed("Searching harder", front, essence, starts=found.layouts, seed=seed, effort=_HARDER_EFFORT)
    _keep(_key(front, essence, _first_search(essence)), better)
    return better


def moves_curve() -> list[Result] | None:
    """The best layout for each number of moves, at the visitor's weights, where moves can be counted."""
    project = state.project()
    if project.problem.baseline is None or isinstance(project.problem.floor, Site):
        return None
    label, essence = "Finding the best few moves", project.problem.essence
    curve = computed(label, moves, essence, weights=project.weights, seed=project.seed)
    return [dataclasses.replace(each, problem=project.problem, confidence=project.confidence) for each in curve]


def scored(layout: Layout) -> Result:
    """A layout of the visitor's problem, at their weights."""
    project = state.project()
    return score(project.problem, layout, weights=project.weights, confidence=project.confidence)


def today() -> Result | None:
    baseline = state.problem().baseline
    return scored(baseline) if baseline else None


def proposal(found: Front) -> Result:
    """The layout that the visitor chose, or else the best at their weights."""
    project = state.project()
    return scored(project.chosen) if project.chosen else found.at(weights=project.weights)
