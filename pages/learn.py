"""Short lessons on the current problem."""

from mofl.ui import shell, widgets
from mofl.ui.classroom import common, goodness, homework, measuring, normalise, optima, stepping

LESSONS = {
    "Why normalise": normalise.lesson,
    "How good is a layout": goodness.lesson,
    "Step through a search": stepping.lesson,
    "Local optima": optima.lesson,
    "Textbook measures": measuring.lesson,
    "Exercises": homework.lesson,
}

with shell.page():
    common.top_row()
    widgets.tabs("lesson", LESSONS)
