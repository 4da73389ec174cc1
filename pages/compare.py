"""Chen & Sha's model beside the earlier ones, and the search methods beside each other."""

from mofl.ui import shell, widgets
from mofl.ui.classroom import common, compare

TABS = {"Models": compare.models_tab, "Search methods": compare.methods_tab, "The paper's tables": compare.tables_tab}

with shell.page():
    common.top_row()
    widgets.tabs("comparison", TABS)
