"""The departments and their charts: brought in from files, or edited in place."""

from mofl.ui import shell
from mofl.ui.data.editors import editor_tabs
from mofl.ui.data.preview import preview
from mofl.ui.data.sources import close_import, incoming

with shell.page():
    if batch := incoming():
        preview(batch, close_import)
    else:
        editor_tabs()
