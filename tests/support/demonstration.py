"""Small activities and exercises that use every part of the kit."""

import numpy as np
import pandas as pd

from macrolab import LinearModel, MacrolabError
from macrolab.charts import Band, Bars, Chart, Contours, Line, Note, Points, Regions, Rule, Span, Table, complex_plane
from macrolab.widgets import (
    Checklist,
    Choice,
    ChoiceExercise,
    Equations,
    GoalExercise,
    NumberExercise,
    Slider,
    Switch,
    Text,
    Upload,
    View,
    activity,
)

HOSTILE = ["<b>x</b>", "$x_{$", "=1+1"]


@activity(
    "decay",
    "Decay",
    [
        Slider("root", "persistence", 0.5, 0, 1.2, 0.01, symbol="ρ_x"),
        Slider("periods", "periods", 10, 2, 40, 1, folded=True),
        Switch("doubled", "doubled"),
        Choice("sign", "sign", {1: "up", -1: "down"}),
    ],
    presets={"Usual": {}, "Slow": {"root": 0.9}},
)
def decay(root, periods, doubled, sign):
    if root == 1.2:
        raise ZeroDivisionError("a fault of ours")
    if root >= 1:
        raise MacrolabError("It never dies out.")
    path = sign * (1 + doubled) * root ** np.arange(periods)
    return View(f"Next period: {path[1]:g}.", Chart("Path", [Line(range(periods), path, "x")], x_label="period"))


def _refuse_empty(file):
    if not file.content:
        raise MacrolabError(f"{file.name} is empty.")


@activity("files", "Files", [Upload("files", "Add files", max_files=2, max_bytes=10 * 2**20, receive=_refuse_empty)])
def files(files):
    return View(f"Sizes: {[len(file.content) for file in files]}", value=[file.name for file in files] or ["none"])


@activity("names", "Names", [lambda values: [Choice("name", "file", values["known"])]], inputs={"known": files})
def names(known, name):
    return View(f"{name} of {len(known)}")


def _slider_for(values):
    model = LinearModel(values["equations"], shocks={"e": 1})
    return [Slider("size", "size", float(model.solve().irf("e").iloc[0, 0]), -10, 10, 0.5)]


@activity("typed", "Typed", [Text("equations", "Equations", "x = 2*e", lines=6), _slider_for])
def typed(equations, size):
    return View(f"Size {size:g}.")


@activity("slow", "Slow", [Slider("steps", "steps", 3, 1, 50, 1)])
def slow(steps):
    for step in range(steps):
        yield View(f"Step {step}.", progress=step / steps)
    yield View(f"Done after {steps}.")


@activity("ledger", "Ledger", [Slider("scale", "scale", 1, 1, 9, 1)])
def ledger(scale):
    """Everything changes with the slider, and is too large for its box."""
    rows = pd.DataFrame(scale * np.arange(1.0, 3001).reshape(100, 30), columns=[f"column {at}" for at in range(30)])
    return View(
        f"Scaled by {scale}.",
        Chart("Path", [Line(range(100), rows["column 0"], "x")]),
        Table(f"Times {scale}", rows),
        Equations("Sum", [" + ".join(f"{scale} x_{{{at}}}" for at in range(80))]),
    )


@activity("gallery", "Gallery", [Checklist("shown", "series", [*HOSTILE, "a,b"], HOSTILE)])
def gallery(shown):
    quarters = pd.period_range("2000Q1", periods=8, freq="Q")
    grid = np.linspace(-1, 1, 21)
    height = grid[:, None] ** 2 + grid**2
    lines = [Line(quarters, np.arange(8.0) * (at + 1), name) for at, name in enumerate(shown)]
    return View(
        f"Shown: {' '.join(shown)}",
        Chart(HOSTILE[0], [*lines, Band(quarters, -1, 1, "band"), Span(x=(quarters[1], quarters[2])), Rule(y=3)]),
        Chart("Bars", [Bars(HOSTILE, [1, -2, 3], "a"), Bars(HOSTILE, [1, np.nan, 1], "b")], stacked=True),
        Chart("Map", [Regions(grid, grid, height < 1, {True: ("in", "stable")}), Contours(grid, grid, height, "z")]),
        Chart("Points", [Points([1, 10, 1e4], [1, np.inf, 2], texts=HOSTILE), Note(10, 1.5, "here")], log_x=True),
        complex_plane([0.5, 1.5j, -1.5j, 10]),
        Table(HOSTILE[1], pd.DataFrame({name: [1.0, np.inf] for name in HOSTILE}, index=HOSTILE[:2])),
        Equations("Equations", [r"\frac{a}{b} = \text{<b>x</b>} + \href{javascript:alert(1)}{c}"]),
    )


quarter = NumberExercise(
    r"What is $\rho^2$?",
    answer=lambda: 0.5**2,
    mistakes={"That is twice ρ.": lambda: 0.5 * 2},
    hint="Multiply.",
    solution=lambda answer: f"It is {answer}.",
)
fate = ChoiceExercise(
    "Does it fade?", options={"No": "Look again.", "Yes": "It does."}, answer=lambda: 1, hint="Look.", solution="Yes."
)
goal = GoalExercise(
    "Make it last.",
    activity=decay.only("goal", "root", root=0.2),
    shortfall=lambda root, **_: None if root > 0.8 else "Too brief.",
    example={"root": 0.9},
    hint="Raise it.",
    solution="0.9.",
)
