from mofl.ui import shell

with shell.page():
    pass
