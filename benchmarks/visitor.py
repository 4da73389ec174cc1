"""A visitor without a browser, who speaks Streamlit's protocol to a server on loopback."""

import json
import time
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import DoubleArray
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from mofl.files.link import to_link
from mofl.model.problem import Problem
from mofl.model.project import Project

_PATIENCE_SECONDS = 120
_WHOLE_RUNS = ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY


class Visitor:
    def __init__(self, address: str) -> None:
        url = f"{address.replace('http', 'ws')}/_stcore/stream"
        self._socket = connect(url, max_size=None, proxy=None, open_timeout=_PATIENCE_SECONDS, ping_interval=None)
        self._slider = self._fragment = ""
        self.errors: list[str] = []

    def _ask(self, *widgets: WidgetState, query: str = "", fragment: str = "") -> None:
        message = BackMsg()
        message.rerun_script.query_string = query
        message.rerun_script.fragment_id = fragment
        message.rerun_script.widget_states.widgets.extend(widgets)
        self._socket.send(message.SerializeToString())

    def _wait(self) -> None:
        """Until a run has ended whole, with a floor drawn. The greeting is answered as a browser would."""
        drawn = greeted = False
        while True:
            received = self._socket.recv(_PATIENCE_SECONDS, decode=False)
            message = ForwardMsg.FromString(received)
            element = message.delta.new_element
            match element.WhichOneof("type"):
                case "plotly_chart":
                    drawn |= '"heatmap"' in element.plotly_chart.spec
                case "slider":
                    self._slider, self._fragment = element.slider.id, message.delta.fragment_id
                case "exception":
                    self.errors.append(element.exception.message)
                case "alert" if element.alert.format == element.alert.ERROR:
                    self.errors.append(element.alert.body)
                case "bidi_component" if not greeted and json.loads(element.bidi_component.json)["greeting"]:
                    greeted, name = True, f"$$STREAMLIT_INTERNAL_KEY_{element.bidi_component.id}__events"
                    self._ask(WidgetState(id=name, json_trigger_value='[{"event": "draft", "value": {}}]'))
            if message.HasField("script_finished") and message.script_finished in _WHOLE_RUNS:
                self.errors += [] if drawn else ["No floor was drawn."]
                return

    def open(self, problem: Problem) -> float:
        """Seconds until Explore is whole."""
        query, started = urlencode({"p": to_link(Project(problem))}), time.perf_counter()
        self._ask(query=query)
        self._wait()
        return time.perf_counter() - started

    def slide(self, w1: float) -> float:
        started = time.perf_counter()
        self._ask(WidgetState(id=self._slider, double_array_value=DoubleArray(data=[w1])), fragment=self._fragment)
        self._wait()
        return time.perf_counter() - started

    def close(self) -> None:
        self._socket.close()
