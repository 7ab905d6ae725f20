"""The equilibrium of one economy under exchange-rate control."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrolab.errors import MacrolabError
from macrolab.reports import Plottable, Report, Section

from . import equations as eq
from .fixed_point import controlled_variance, fixed_points, steady_exchange_rate, surprise_variances
from .motion import open_errors, open_steady_state, open_step
from .paths import Regime
from .stability import EXPLANATIONS, Stability

if TYPE_CHECKING:
    from .economy import OpenEconomy

# A rule found on the edge of a condition meets it.
SLACK = 1e-9
MEANINGS = {
    "carry_variance": "variance of the carry return, σ²",
    "intervention": "sale of foreign currency each period, ι*",
    "real_exchange_rate": "log real exchange rate, ε*",
    "real_rate": "real interest rate, r*",
    "output_variance": "variance of the output gap, var(h)",
    "nominal_rate": "nominal interest rate, r* + π*",
    "rate_ceiling": "highest nominal rate that keeps the debt ratio from rising",
}


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Report, Plottable):
    """Where a controlled economy rests, how much it varies, and whether the bank can keep it up."""

    economy: "OpenEconomy"
    stability: Stability
    carry_variance: float
    intervention: float
    real_exchange_rate: float
    real_rate: float
    nominal_rate: float
    rate_ceiling: float

    @cached_property
    def output_variance(self) -> float:
        return float(self._regime.state_space().variance()["output_gap"])

    @property
    def largest_root(self) -> float:
        """The modulus of the root that intervention holds down."""
        return self.stability.spectral_radius

    @property
    def direction(self) -> pd.Series:
        """u: the bank keeps u′y constant."""
        return self.stability.direction

    @property
    def reserves_last(self) -> bool:
        """ι* ≤ 0: the bank does not have to sell for ever."""
        return self.intervention <= SLACK

    @property
    def debt_holds(self) -> bool:
        """Whether the debt ratio does not rise."""
        return self.nominal_rate <= self.rate_ceiling + SLACK

    @property
    def sustainable(self) -> bool:
        return self.reserves_last and self.debt_holds

    @cached_property
    def _regime(self) -> Regime:
        step = open_step(self.economy, self.carry_variance, self.stability._direction)
        rest = open_steady_state(self.economy, self.carry_variance, self.real_exchange_rate)
        return Regime(step, rest, open_errors(self.economy))

    def to_series(self) -> pd.Series:
        return pd.Series({name: getattr(self, name) for name in MEANINGS}, name="value")

    def _sections(self) -> Iterable[Section]:
        economy = self.economy
        yield f"Equilibrium under control, with μ = {economy.inflation_response:.4g}, ν = {economy.output_response:.4g}"
        yield self.to_series().to_frame().assign(meaning=pd.Series(MEANINGS))
        reserves = "Reserves last" if self.reserves_last else "Reserves run out, since the bank sells for ever,"
        yield f"{reserves} and the debt ratio {'does not rise' if self.debt_holds else 'rises'}."


def find_equilibrium(economy: "OpenEconomy") -> Equilibrium:
    free = economy.stability()
    if free.verdict != "saddle":
        raise MacrolabError(free.explanation)
    reduction, variances = free._reduction, surprise_variances(economy)
    tried = [free]

    def implied(values: np.ndarray, _: np.ndarray) -> np.ndarray:
        tried.append(stability := Stability(float(values[0]), reduction))
        if stability.verdict != "saddle":
            return np.array([np.nan])
        return controlled_variance(reduction, stability._direction, variances)[None]

    if not fixed_points(implied, np.array([free.carry_variance]))[1][0]:
        raise MacrolabError(EXPLANATIONS["no fixed point"])
    found = tried[-1]
    exchange_rate = steady_exchange_rate(economy, reduction, found._direction, found.carry_variance)
    levels = {name: float(value) for name, value in resting_levels(economy, exchange_rate).items()}
    return Equilibrium(economy, found, found.carry_variance, **levels)


def resting_levels(economy: Any, exchange_rate: Any) -> dict[str, Any]:
    """What follows from ε*, for one economy or an array of them."""
    rate, intervention = eq.neutral_rate(economy, exchange_rate), eq.steady_intervention(economy, exchange_rate)
    # The cap only keeps the exponential finite.
    nominal, ceiling = eq.debt_sides(economy, np.exp(np.minimum(exchange_rate, 500)), rate, intervention)
    return {
        "intervention": intervention,
        "real_exchange_rate": exchange_rate,
        "real_rate": rate,
        "nominal_rate": nominal,
        "rate_ceiling": ceiling,
    }
