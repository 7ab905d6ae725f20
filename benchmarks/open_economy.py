"""The census of unstable roots, and the grid of equilibria."""

import tracemalloc
from collections.abc import Iterator

import numpy as np

from macrolab.models import OpenEconomy, root_census
from macrolab.models.open_economy.census import CEILINGS, draw_transitions

from .measure import Comparison, seconds

DRAWS = 1_000_000
RULES = {"inflation_response": np.linspace(0.1, 1.8, 35), "output_response": np.linspace(0.5, 2, 31)}


def one_by_one() -> list[float]:
    return [
        OpenEconomy(inflation_response=mu, output_response=nu).equilibrium().output_variance
        for mu in RULES["inflation_response"]
        for nu in RULES["output_response"]
    ]


def run() -> Iterator[Comparison]:
    tracemalloc.start()
    root_census(DRAWS)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    yield Comparison("Census of a million economies: peak allocation", peak, "limit", 300, at_most=1, unit="MiB")

    matrices = np.concatenate([draw_transitions(CEILINGS, 0, start, 10_000) for start in range(0, DRAWS, 10_000)])
    ours, theirs = seconds(lambda: root_census(DRAWS), lambda: np.linalg.eigvals(matrices), rounds=1)
    work = "Census of a million economies: draw, reduce and count"
    yield Comparison(work, ours, "numpy.linalg.eigvals on the finished matrices", theirs, at_most=1)

    ours, theirs = seconds(lambda: OpenEconomy().equilibria(**RULES), one_by_one, rounds=1)
    yield Comparison("Grid of 35 × 31 equilibria", ours, "a loop of equilibrium()", theirs, faster_by=20)
