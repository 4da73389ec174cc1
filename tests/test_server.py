import runpy

import pytest
import requests
from streamlit import net_util
from streamlit.web import cli
from streamlit.web.server.server_util import is_url_from_allowed_origins

from mofl.launch import server_command


@pytest.mark.parametrize(("started_by_mofl", "asks"), [(False, True), (True, False)])
def test_a_page_of_another_origin_makes_our_server_ask_nobody(monkeypatch, started_by_mofl, asks):
    asked = []
    monkeypatch.setattr(requests, "get", lambda url, **_: asked.append(url))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "127.0.0.1")
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip.__wrapped__)
    monkeypatch.setattr(cli, "main", lambda **_: None)
    if started_by_mofl:
        runpy.run_path(server_command()[2], run_name="__main__")
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert bool(asked) == asks
