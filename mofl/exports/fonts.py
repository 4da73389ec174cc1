"""Fonts for the files that carry their own letters: the PDF and the picture."""

from mofl.model.problem import Problem


def font_notes(problem: Problem) -> list[str]:
    return []
