"""The home page: a weight, and the best layout at it."""

from mofl.ui import explore, shell, state
from mofl.ui.sweep import sweep_section

with shell.page():
    front = explore.searched_front()
    explore.live_view(front, state.project().chosen)
    explore.search_status(front)
    sweep_section(front)
    explore.play_on()
