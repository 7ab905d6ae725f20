"""The lesson kit: activities, their controls, and exercises."""

from .activities import Activity, activity
from .controls import Checklist, Choice, Slider, Switch, Tabs, Text, Upload, UploadedFile, sliders
from .exercises import ChoiceExercise, GoalExercise, NumberExercise
from .explorer import explore, workbench
from .panel import Role, data_panel
from .view import Equations, View

__all__ = [
    "Activity",
    "Checklist",
    "Choice",
    "ChoiceExercise",
    "Equations",
    "GoalExercise",
    "NumberExercise",
    "Role",
    "Slider",
    "Switch",
    "Tabs",
    "Text",
    "Upload",
    "UploadedFile",
    "View",
    "activity",
    "data_panel",
    "explore",
    "sliders",
    "workbench",
]
