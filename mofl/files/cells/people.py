"""Telling the people in a log from its machines."""

import re

from mofl.files.cells.words import words

_FIRST_NAMES = """
adam alan alex alice amy ana andrea andreas andrew anna anne antonio ben bob carlos carmen carol charlie chris claire
dan daniel dave david diego elena ellen emily emma eric eva francisco frank george hans helen ian jack james jan jane
javier jim joe john jorge jose juan julia jurgen karen karl kate kevin klaus laura lena linda lisa lucia luis manuel
maria marie mark marta martin mary michael miguel mike nina pablo paul pedro pete peter petra robert sabine sam sara
sarah sean sofia stefan steve sue susan thomas tim tom uwe wolfgang
"""
_COMMON_NAMES = frozenset(_FIRST_NAMES.split())
_ACCOUNT = re.compile(r"(?:user|operator|worker|emp|employee|tech|mitarbeiter|werker|operario|usuario) (?:\d+|\w)")
_CAPITALISED = re.compile(r"[^\W\d_]+(?:[ ,.-]{1,2}[^\W\d_]+){0,2}")
_WITH_INITIAL = re.compile(r"[A-Z]\. ?[A-Z][^\W\d]+|[A-Z][^\W\d]+,? [A-Z]\.|[\w.]+@[\w.]+")


def could_be_person(cell: str) -> bool:
    return bool(_CAPITALISED.fullmatch(cell)) and cell.istitle()


def is_person(cell: str) -> bool:
    """Whether a cell looks like Maria Ruiz, J. Novak or User_12. Many a person's name is not recognised."""
    text = words(cell)
    return not _COMMON_NAMES.isdisjoint(text.split()) or bool(_ACCOUNT.fullmatch(text) or _WITH_INITIAL.fullmatch(cell))
