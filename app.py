"""The dashboard: `streamlit run app.py`."""

from mofl.ui.shell import run_app

run_app()
