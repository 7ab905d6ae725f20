"""The one widget of the kit. It shows an activity, an exercise, or a goal with its activity.

The browser sets `request` to `{"id": …, "do": verb, …}`, and sends the next only when `reply` carries that id. Moves
made in between are merged, so a slow model never builds a backlog.
"""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from macrolab.errors import MacrolabError, shorten

from .controls import UploadedFile
from .encoding import encode_parts, pack
from .exercises import Exercise
from .live import LiveActivity
from .maths import paragraphs
from .outcome import Outcome, explain
from .presentation import activity_layout, activity_state, exercise_layout, exported

_STATIC = Path(__file__).with_name("static")
_IMPORT = re.compile(r'^import .* from "\./(.+)";\n', re.MULTILINE)


def _bundle(name: str, included: set[str]) -> str:
    """A module after those that it imports, since a widget's code must be one file."""
    if name in included:
        return ""
    included.add(name)
    source = (_STATIC / name).read_text(encoding="utf-8")
    imported = "".join(_bundle(each, included) for each in _IMPORT.findall(source))
    return imported + re.sub(r"^export (?!default)", "", _IMPORT.sub("", source), flags=re.MULTILINE)


class LessonWidget(anywidget.AnyWidget):
    _esm = _bundle("main.js", set())
    _css = "".join((_STATIC / name).read_text(encoding="utf-8") for name in ("kit.css", "controls.css", "charts.css"))

    request = traitlets.Dict().tag(sync=True, echo_update=False)
    form = traitlets.Unicode().tag(sync=True)
    baseline = traitlets.Dict().tag(sync=True)
    reply = traitlets.Dict().tag(sync=True)

    def __init__(self, live: LiveActivity | None, exercise: Exercise | None = None) -> None:
        self._live, self._exercise = live, exercise
        self._with_numbers = False
        self._answered: object = None
        self._feedback: dict[str, Any] = {}
        self._drawn_baseline: Outcome | None = None
        self._exercise_layout = exercise and exercise_layout(exercise)
        super().__init__(**self._state())
        if live:
            live.on_new_inputs = self._publish

    @property
    def settings(self) -> dict[str, Any]:
        """The present value of each control."""
        return dict(self._live.settings.values) if self._live else {}

    @property
    def view(self) -> Any:
        """The `View` that is shown now."""
        return self._live and self._live.view

    def set_state(self, sync_data: Mapping[str, Any]) -> None:
        """A visitor can send any trait with any value. Only a request is heard, and it is acted on, not stored."""
        request = sync_data.get("request")
        if not isinstance(request, dict):
            return
        self._answered = shorten(request.get("id"), 40)
        if self._live:
            self._live.notices.clear()
        try:
            self._obey(request)
        except Exception as error:
            message = explain(error, f"The request '{shorten(request.get('do'))}'")
            if self._live:
                self._live.notices.append(message)
            else:
                self._feedback |= {"correct": False, "reply": [[message]]}
        self._publish()
        if self._live:
            self._live.tell_followers()

    def _obey(self, request: dict[str, Any]) -> None:
        live, exercise = self._live, self._exercise
        match request:
            case {"do": "check"} if exercise:
                answer = {name: self.settings[name] for name in live.controls} if live else request.get("answer")
                correct, reply = exercise.check(answer)
                self._feedback |= {"correct": bool(correct), "reply": paragraphs(reply)}
            case {"do": "solution"} if exercise:
                self._feedback["solution"] = paragraphs(exercise.worked_solution())
            case _ if live:
                if request.get("do") != "more":
                    self._feedback.pop("reply", None)
                self._obey_in_activity(live, request)

    def _obey_in_activity(self, live: LiveActivity, request: dict[str, Any]) -> None:
        match request:
            case {"do": "set", "values": dict(values)}:
                live.set(values)
            case {"do": "more"}:
                live.outcome.advance()
            case {"do": "preset", "name": str(name)}:
                live.choose_preset(name)
            case {"do": "reset"}:
                live.reset()
            case {"do": "undo"}:
                live.undo()
            case {"do": "pin", "on": bool(on)}:
                live.pin(on)
            case {"do": "numbers", "on": bool(on)}:
                self._with_numbers = on
            case {"do": "open", "address": str(address)}:
                live.open_link(address)
            case {"do": "upload", "name": str(name), "file": str(file), "content": bytes() | memoryview() as content}:
                live.upload(name, UploadedFile(shorten(file, 200), bytes(content)))
            case {"do": "remove", "name": str(name), "file": str(file)}:
                live.remove_file(name, file)
            case {"do": "export", "format": str(file_format)}:
                file_name, exported_content = exported(live, file_format, request.get("table"))
                self.send({"download": file_name}, [exported_content])
            case _:
                raise MacrolabError("That request was not understood.")

    def _state(self) -> dict[str, Any]:
        """The traits to set."""
        live, traits = self._live, {}
        reply = {"id": self._answered, "exercise": self._feedback}
        if live:
            baseline = live.baseline()
            if baseline is not self._drawn_baseline:
                self._drawn_baseline = baseline
                traits["baseline"] = pack(encode_parts(baseline.view.charts if baseline else ()))
            reply |= {"notices": live.notices, "baseline": live.baseline_in_words() if baseline else ""}
            try:
                traits["reply"] = pack(reply | activity_state(live, self._with_numbers))
            except Exception as error:  # A chart is composed only when it is drawn.
                live.outcome.fail(error)
                traits["reply"] = pack(reply | activity_state(live, with_numbers=False))
        form = json.dumps({"activity": live and activity_layout(live), "exercise": self._exercise_layout})
        return {"reply": pack(reply), **traits, "form": form}

    def _publish(self) -> None:
        with self.hold_sync():
            for name, value in self._state().items():
                setattr(self, name, value)

    def __repr__(self) -> str:
        what = "an exercise" if self._exercise or not self._live else f"the activity “{self._live.activity.title}”"
        return f"Run this cell to open {what}."
