"""The lesson kit: activities, their controls, and exercises."""

from typing import Any

from macrolab._exports import find

from .activities import Activity, activity
from .controls import Checklist, Choice, Slider, Switch, Tabs, Text, Upload, UploadedFile, sliders
from .exercises import ChoiceExercise, GoalExercise, NumberExercise
from .view import Equations, View

__all__ = [
    "Activity",
    "Checklist",
    "Choice",
    "ChoiceExercise",
    "Equations",
    "GoalExercise",
    "NumberExercise",
    "Slider",
    "Switch",
    "Tabs",
    "Text",
    "Upload",
    "UploadedFile",
    "View",
    "activity",
    "sliders",
]


def __getattr__(name: str) -> Any:
    return find(__name__, name)
