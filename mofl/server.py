"""Streamlit's command line, less its one request to the outside. `launch` runs this file as a script.

Streamlit asks a public service for this computer's address, to print it and to check a page of another origin.
It has no setting against that. Pages of the app's own origin pass without it.
"""

from streamlit import net_util
from streamlit.web import cli


def stay_private() -> None:
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


if __name__ == "__main__":
    stay_private()
    cli.main(prog_name="streamlit")
