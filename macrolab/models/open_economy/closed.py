"""The closed economy of Svensson and Ball, which is also the rest of the world."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from macrolab.parameters import Parameterised, parameter
from macrolab.reports import Plottable
from macrolab.solver.model_class import LinearModelClass
from macrolab.solver.solution import Solution

from .motion import LABELS, closed_errors, closed_steady_state, closed_step
from .paths import Regime, simulate
from .text import CLOSED, CLOSED_SHOCKS, solve_or_explain

LEVEL = "[-1e4, 1e4]"
SLOPE = "[1e-9, 1000]"
WEIGHT = "[0, 1000]"


@dataclass(frozen=True, kw_only=True, repr=False)
class InflationTargeter(Parameterised, Plottable):
    """What the closed and the open economy declare alike."""

    inflation_response: float = parameter(
        0.8, "μ", "response of the real rate to inflation", valid="[-1000, 1000]", slider=(0.1, 3), step=0.05
    )
    output_response: float = parameter(
        0.9, "ν", "response of the real rate to output", valid=WEIGHT, slider=(0, 3), step=0.05
    )
    phillips_slope: float = parameter(
        1.7, "χ", "response of inflation to the output gap", valid=SLOPE, slider=(0.1, 3), step=0.05
    )
    inflation_error_variance: float = parameter(
        0.01, "s²_π", "variance of inflation surprises", valid=WEIGHT, slider=(0, 0.05), step=0.001
    )
    output_error_variance: float = parameter(
        0.01, "s²_h", "variance of output surprises", valid=WEIGHT, slider=(0, 0.05), step=0.001
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class ClosedEconomy(InflationTargeter, LinearModelClass):
    """Inflation π, the output gap h and the real rate r, in per cent. x^e is expected one period earlier.

        Phillips   π^e_{t+1} = π_t + χ·h_t
        IS         h^e_{t+1} = −ξ·(r^e_{t+1} − r*)
        Taylor     r^e_{t+1} − r* = μ·(π^e_{t+1} − π*) + ν·h^e_{t+1}

    Outcomes miss by independent normal errors: π = π^e − δπ, h = h^e − δh and r = r^e + δπ.

    >>> economy = ClosedEconomy()
    >>> round(economy.root, 6), economy.is_stable
    (0.086166, True)
    """

    rate_sensitivity: float = parameter(
        1.7, "ξ", "response of output to the real rate", valid=SLOPE, slider=(0.1, 3), step=0.05
    )
    neutral_rate: float = parameter(1, "r^*", "neutral real rate", valid=LEVEL, slider=(-1, 5), step=0.1)
    inflation_target: float = parameter(2, "π^*", "inflation target", valid=LEVEL, slider=(0, 10), step=0.25)

    equations = CLOSED
    shock_sizes = CLOSED_SHOCKS
    variable_labels: ClassVar = {name: LABELS[name] for name in ("inflation", "output_gap", "real_rate")}
    shock_labels: ClassVar = {name: LABELS[name] for name in CLOSED_SHOCKS}

    @property
    def root(self) -> float:
        """1 − μχξ/(1 + νξ): the share of an inflation gap that is left a period later."""
        return 1 - 2 * self.inflation_response / self.inflation_response_limit

    def roots(self) -> np.ndarray:
        """The one root, as an array like the open economy's."""
        return np.array([self.root], dtype=complex)

    @property
    def inflation_response_limit(self) -> float:
        """2/(χξ) + 2ν/χ. A bank that responds more strongly overcorrects, by more each period."""
        return 2 * (1 / self.rate_sensitivity + self.output_response) / self.phillips_slope

    @property
    def is_stable(self) -> bool:
        """Whether inflation returns to its target: 0 < μ < `inflation_response_limit`."""
        return 0 < self.inflation_response < self.inflation_response_limit

    def solve(self) -> Solution:
        """The solution, for responses and moments. An explosive economy has none: `simulate` it."""
        return solve_or_explain(
            self.linear,
            f"The economy explodes: its root is {self.root:.4g}. Keep inflation_response between 0 and "
            f"{self.inflation_response_limit:.4g}, or watch the explosion with simulate().",
        )

    def simulate(
        self,
        periods: int = 200,
        seed: int | np.random.Generator | None = None,
        *,
        shocks: Any = None,
        start: Mapping[str, float] | None = None,
    ) -> pd.DataFrame:
        """A simulated path and its errors. One that passes ±1,000,000 is held there and marked `exploded`.

        `shocks` gives the errors by name instead of drawing them. `start` changes variables in the period before the
        first; the others are at rest.
        """
        regime = Regime(closed_step(self), closed_steady_state(self), closed_errors(self))
        return simulate([(0, regime)], periods, seed, shocks, start)
