"""Every control of every activity, to both ends and through every preset."""

import json
import re
from urllib.parse import urlencode

import pytest
from course import ask, controls, finish, members

from macrolab.widgets import Activity

ACTIVITIES = members(Activity)
MOST_OPTIONS = 8


def shown(widget):
    """What the reader sees once the work has ended. It is never a failure, and its words hold no raw NaN."""
    reply = finish(widget)
    assert reply["tone"] != "failure", widget._live.outcome.error
    assert not reply["notices"]
    assert reply["sentence"]
    assert not re.search(r"\b(nan|inf|None)\b", reply["sentence"]), reply["sentence"]
    return reply["sentence"], json.dumps(reply["parts"]), widget.reply["numbers"]


def ends(control, now):
    match control["kind"]:
        case "slider":
            return [control["low"], control["high"]]
        case "switch":
            return [not now]
        case "choice" | "tabs":
            options = [value for value, _ in control["options"] if value != now]
            return options if len(options) <= MOST_OPTIONS else [options[0], options[-1]]
        case "checklist":
            return [[], [value for value, _ in control["options"]]]
        case "text":
            return ["", "(?"]
    return []


def moves_the_result(widget, name):
    """Drive one control to its ends and back."""
    before = shown(widget)
    now = json.loads(widget.reply["json"])["values"][name]
    results = []
    for value in ends(controls(widget)[name], now):
        ask(widget, "set", values={name: value})
        results.append(shown(widget))
    ask(widget, "set", values={name: now})
    return any(result != before for result in results) or not results


def starting_points(activity):
    """The start, then each preset, then each option of each choice: some controls appear or matter only there."""
    yield "set", {"values": {}}
    yield from (("preset", {"name": name}) for name in activity.presets)
    widget = activity.show()
    for name, control in controls(widget).items():
        if control["kind"] in ("choice", "tabs", "switch"):
            now = json.loads(widget.reply["json"])["values"][name]
            yield from (("set", {"values": {name: value}}) for value in ends(control, now))


@pytest.mark.parametrize("activity", ACTIVITIES)
def test_every_control_moves_the_result_and_none_breaks_it(activity):
    seen, effective = set(), set()
    for do, details in list(starting_points(activity)):
        if seen and seen == effective and not activity._has_changing_controls:
            break
        widget = activity.show()
        ask(widget, do, **details)
        for name in list(controls(widget)):
            seen.add(name)
            if name not in effective and moves_the_result(widget, name):
                effective.add(name)
    assert seen == effective, f"These controls change nothing: {seen - effective}"


@pytest.mark.parametrize("activity", ACTIVITIES)
def test_the_start_has_an_answer_and_each_preset_its_own(activity):
    widget = activity.show()
    shown(widget)
    assert widget._live.outcome.error is None
    results = {}
    for name in activity.presets:
        assert ask(widget, "preset", name=name)["preset"] == name
        assert not widget._live.settings.refused
        assert set(activity.presets[name]) <= set(controls(widget))
        results[name] = shown(widget)
        reopened = activity.show()
        ask(reopened, "open", address=urlencode(json.loads(widget.reply["json"])["link"]))
        assert reopened.settings == widget.settings
    assert len(set(results.values())) == len(results)


@pytest.mark.parametrize("activity", ACTIVITIES)
def test_the_charts_can_be_saved(activity):
    widget = activity.show()
    sent = []
    widget.send = lambda message, buffers: sent.append(buffers[0])
    for file_format in ("csv", "svg"):
        ask(widget, "export", format=file_format)
    assert len(sent) == (2 if widget.view.charts else 0)
    assert bool(ask(widget, "numbers", on=True)["numbers"]) == bool(widget.view.charts)
