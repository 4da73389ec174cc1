"""The ways in which a list can be read, each with what it gives, to choose from with one click."""

import streamlit as st

from mofl.files.previews import Preview, doubt_in_words
from mofl.files.tables import Table
from mofl.ui.data.batch import Batch
from mofl.ui.data.sheet import show_table
from mofl.ui.text import plain, titled_list

_MOST_FOLDED = 4


def _choose(batch: Batch, table: Table, reading: Table) -> None:
    if table in batch.choices.tables:
        show_table(batch, batch.choose(table, reading))


def _card(batch: Batch, table: Table, reading: Preview, key: str) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(titled_list(reading.headline, reading.examples))
        words, button = st.columns([5, 2], vertical_alignment="center")
        words.caption(plain(reading.columns))
        button.button("Read it this way", key, on_click=_choose, args=(batch, table, reading.table), width="stretch")


def _cards(batch: Batch, table: Table) -> None:
    with st.spinner("Trying each way…"):
        readings = batch.other_readings(table)
    for number, reading in enumerate(readings):
        _card(batch, table, reading, f"reading {number} {batch.key} {table.pointing}")
    st.caption("Not quite right? Choose the nearest, then correct its columns under the sheet.")


def _ask(batch: Batch, table: Table) -> None:
    doubt = doubt_in_words(batch.reader, table)
    st.markdown(f"**How should {plain(batch.place_of(table))} be read?** {plain(doubt[0].upper() + doubt[1:])}")
    _cards(batch, table)
    if len(batch.choices.tables) > 1:
        st.button("Leave this list out", on_click=batch.exchange, args=([table], None))


def _folded(batch: Batch, table: Table, title: str, expanded: bool = False) -> None:
    """Trying a reading takes seconds on a long list, so it waits until this is opened."""
    fold = st.expander(plain(title), expanded, key=f"readings {batch.key} {table.pointing}", on_change="rerun")
    if fold.open:
        with fold:
            _cards(batch, table)


def ask_readings(batch: Batch) -> bool:
    """Asks about one list at a time, as its answer may settle the others. Gives whether none that is needed is left."""
    if needed := batch.needed_doubts:
        _ask(batch, needed[0])
        return False
    for table in [table for table in batch.choices.tables if table.is_doubtful][:_MOST_FOLDED]:
        title = f"{batch.place_of(table)} is left out, as it is not clear how to read it"
        _folded(batch, table, title, expanded=not (table.assumed and batch.kinds))
    return True


def offer_other_readings(batch: Batch) -> None:
    tables = [table for table in batch.choices.tables if table.role and len(table.readings) > 1]
    for table in tables[:_MOST_FOLDED]:
        _folded(batch, table, f"Other ways to read {batch.place_of(table)}")
