"""What every report says, whatever its format."""

from dataclasses import dataclass

from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.analysis.summary import Summary
from mofl.model.project import Project


@dataclass(frozen=True)
class Report:
    """What has already been computed. `curve` is the moves curve, where moves can be counted."""

    project: Project
    summary: Summary
    front: Front
    curve: list[Result] | None
