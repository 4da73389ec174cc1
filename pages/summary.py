"""Five minutes with a manager: what to move, what it saves, and files to forward."""

from mofl.analysis.summary import summarise
from mofl.exports.report import Report
from mofl.ui import shell, solving, state, summary

with shell.page():
    front, curve = solving.front_of(), solving.moves_curve()
    found = summarise(solving.proposal(front), front, curve)
    summary.plans(found)
    summary.downloads(Report(state.project(), found, front, curve))
    summary.details(found)
