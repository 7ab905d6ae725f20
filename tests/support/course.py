"""Finds the activities and exercises of every lesson, and talks to a widget as a browser does."""

import importlib
import json
import pkgutil

import pytest

import macrolab.widgets.course


def members(kind):
    """A pytest parameter for each public object of this kind in a lesson's module."""
    found = []
    for module in pkgutil.iter_modules(macrolab.widgets.course.__path__):
        for name, value in vars(importlib.import_module(f"macrolab.widgets.course.{module.name}")).items():
            if isinstance(value, kind) and not name.startswith("_") and not any(value is p.values[0] for p in found):
                found.append(pytest.param(value, id=f"{module.name}.{name}"))
    return found


def ask(widget, do, **details):
    """Send a request, and return the reply with its arrays still in their buffer."""
    widget.set_state({"request": {"id": "test", "do": do, **details}})
    return json.loads(widget.reply["json"])


def finish(widget):
    """The reply once slow work has ended."""
    reply = json.loads(widget.reply["json"])
    while reply["progress"] is not None:
        reply = ask(widget, "more")
    return reply


def controls(widget):
    return {control["name"]: control for control in json.loads(widget.form)["activity"]["controls"]}
