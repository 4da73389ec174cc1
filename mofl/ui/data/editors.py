"""The tabs in which the current problem is edited."""

from collections.abc import Callable
from functools import partial

from mofl.ui import state, widgets
from mofl.ui.data import charts, departments, objectives


def editor_tabs() -> None:
    problem = state.problem()
    draw: dict[str, Callable[[], None]] = {
        charts.chart_title(chart): partial(charts.chart_editor, index) for index, chart in enumerate(problem.objectives)
    }
    draw |= {"Departments": departments.departments_tab, departments.floor_title(): departments.floor_tab}
    draw |= {"Rating scale": objectives.scale_tab} if problem.first("closeness") else {}
    draw |= {"Name and objectives": objectives.objectives_tab}
    widgets.tabs("data_tab", draw)
