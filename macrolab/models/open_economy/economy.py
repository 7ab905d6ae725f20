"""A small open economy whose currency is held by carry traders."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrolab.checks import whole_number
from macrolab.errors import MacrolabError, shorten
from macrolab.parameters import Interval, Parameter, parameter
from macrolab.reports import Section
from macrolab.solver.arrays import MAX_PERIODS
from macrolab.solver.determinacy import Determinacy
from macrolab.solver.linear_model import LinearModel
from macrolab.solver.solution import Solution
from macrolab.solver.stacks import unstable_directions

from ..labelled_arrays import as_floats, like, shared_labels
from . import equations as eq
from .best_rule import Range, best_rule
from .closed import LEVEL, SLOPE, WEIGHT, ClosedEconomy, InflationTargeter
from .equilibrium import Equilibrium, find_equilibrium
from .fixed_point import controlled_variance, surprise_variances
from .grid import MOST_POINTS, EquilibriumGrid, solve_grid
from .motion import open_errors, open_steady_state, open_step
from .paths import Regime, simulate
from .reduction import Reduction, is_singular, reduce
from .stability import EXPLANATIONS, Stability
from .text import open_model, solve_or_explain

_CARRY_VARIANCE = Parameter("carry_variance", 0.03, valid=Interval.parse("[0, 1e6]"))
_CONTROL = Parameter("control", True)


@dataclass(frozen=True, kw_only=True, repr=False)
class OpenEconomy(InflationTargeter):
    """The closed economy, with a log real exchange rate ε (up is a depreciation) and a carry position α.

        payments   ε_t − ε_{t−1} = −a·(α_t − α_{t−1}) − b·ε_{t−1} − c_{t+1}
                   α_t = (2/σ²)·(ε_t − ε^e_{t+1} + r^e_{t+1} − r^{fe}_{t+1})
        Phillips   π^e_{t+1} = π_t + χ·h_t + λ/(1 − λ)·(ε^e_{t+1} − ε_t)
        IS         h^e_{t+1} = −ξ·r^e_{t+1} + ω·ε_t + η*
        Taylor     r^e_{t+1} − r* = μ·(π^e_{t+1} − π*) + ν·h^e_{t+1}

    Here c_t = b·λp·θ + c·(κ + ι_t) and η* = ω·λp·θ + ζ·γ + η. The bank sells ι of foreign currency, σ² is the variance
    of the carry return, and r^f is the real rate of the `foreign` closed economy.

    >>> economy = OpenEconomy()
    >>> economy.stability().verdict
    'saddle'
    >>> round(economy.equilibrium().real_exchange_rate, 6)
    0.211324
    """

    rate_sensitivity: float = parameter(
        0.9, "ξ", "response of output to the real rate", valid=SLOPE, slider=(0.1, 3), step=0.05
    )
    inflation_target: float = parameter(4, "π^*", "inflation target", valid=LEVEL, slider=(0, 10), step=0.25)
    carry_capital: float = parameter(
        0.001, "a", "weight of carry traders in the currency market", valid=SLOPE, slider=(0.0005, 0.03), step=0.0005
    )
    trade_response: float = parameter(
        0.2, "b", "response of trade to the exchange rate", valid=SLOPE, slider=(0.02, 1), step=0.02
    )
    flow_impact: float = parameter(
        0.1, "c", "effect of a currency sale on the exchange rate", valid=SLOPE, slider=(0.02, 0.5), step=0.01
    )
    tradable_share: float = parameter(
        0.1, "λ", "share of traded goods in prices", valid="[0, 1)", slider=(0, 0.5), step=0.01
    )
    exchange_sensitivity: float = parameter(
        0.1, "ω", "response of output to the exchange rate", valid=WEIGHT, slider=(0, 0.5), step=0.01
    )
    primary_deficit: float = parameter(
        0, "γ", "primary deficit, % of output", valid=LEVEL, slider=(-0.04, 0.2), step=0.005
    )
    fiscal_multiplier: float = parameter(
        10, "ζ", "response of demand to the deficit", valid=WEIGHT, slider=(0, 20), step=0.5
    )
    autonomous_demand: float = parameter(1.7, "η", "autonomous demand", valid=LEVEL, slider=(0.5, 3), step=0.05)
    direct_investment: float = parameter(0, "κ", "inflow of direct investment", valid=LEVEL, slider=(-1, 1), step=0.05)
    commodity_price: float = parameter(
        0, "θ", "log relative price of commodities", valid=LEVEL, slider=(-1, 1), step=0.05
    )
    commodity_weight: float = parameter(
        0, "λ_p", "weight of commodities in trade", valid="[0, 1]", slider=(0, 1), step=0.05
    )
    exchange_rate_target: float | None = parameter(
        None, "ε^*", "target for the real exchange rate", valid="[-100, 100]", slider=(-0.5, 1), step=0.01
    )
    base_money: float = parameter(1, "B/Y", "base money over output", valid=WEIGHT, slider=(0, 2), step=0.05)
    public_debt: float = parameter(1, "D/Y", "public debt over output", valid=SLOPE, slider=(0.2, 3), step=0.05)
    real_growth: float = parameter(1, "g^*", "real growth, %", valid=LEVEL, slider=(-1, 5), step=0.1)
    exchange_rate_error_variance: float = parameter(
        0.01, "s²_ε", "variance of exchange-rate surprises", valid=WEIGHT, slider=(0, 0.05), step=0.001
    )
    foreign: ClosedEconomy = field(default_factory=ClosedEconomy)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.foreign, ClosedEconomy):
            raise MacrolabError(f"foreign must be a ClosedEconomy(...), not {shorten(repr(self.foreign))}.")

    @property
    def free_carry_variance(self) -> float:
        """σ² without intervention: the variances of δπ^f, δπ and δε, summed."""
        return float(surprise_variances(self).sum())

    def stability(self, carry_variance: float | None = None) -> Stability:
        """The reduced form, its roots and their verdict. σ² defaults to its value without intervention."""
        variance = self.free_carry_variance if carry_variance is None else _CARRY_VARIANCE.check(carry_variance)
        return Stability(variance or 0.0, self._reduction)

    def roots(self, carry_variance: float | None = None) -> np.ndarray:
        """The eigenvalues of A(σ²), smallest modulus first. σ² defaults to its value without intervention."""
        return self.stability(carry_variance).roots

    def implied_variance(self, carry_variance: ArrayLike) -> Any:
        """F(σ²): the variance that control leaves when traders assume σ². NaN where the verdict is not "saddle"."""
        assumed = as_floats("carry_variance", carry_variance)
        if assumed.size > MOST_POINTS:
            raise MacrolabError(f"carry_variance may hold at most {MOST_POINTS:,} values.")
        for extreme in (assumed.min(initial=0), assumed.max(initial=0)):
            _CARRY_VARIANCE.check(extreme)
        directions = unstable_directions(self._reduction.transition(assumed.ravel()))
        implied = controlled_variance(self._reduction, directions, surprise_variances(self)).reshape(assumed.shape)
        return like(shared_labels(carry_variance), np.where(np.isfinite(implied), implied, np.nan), "implied_variance")

    def equilibrium(self) -> Equilibrium:
        """The economy under control, or an error that says why control is needless or cannot work."""
        return self._equilibrium

    def equilibria(self, **values: ArrayLike) -> EquilibriumGrid:
        """The equilibrium for every combination of these parameter values, far faster than one by one.

        >>> OpenEconomy().equilibria(inflation_response=[0.8, 3.0])["verdict"].tolist()
        ['saddle', 'several']
        """
        return solve_grid(self, values)

    def best_rule(self, inflation_response: Range = (0.1, 1.8), output_response: Range = (0.5, 2.0)) -> Equilibrium:
        """The sustainable equilibrium with the least var(h) within these ranges. Its `.economy` holds the rule."""
        return best_rule(self, inflation_response, output_response)

    def linear_model(self, *, control: bool = True) -> LinearModel:
        """The structural equations with σ², u and r* fixed at their present values, as for `.to_mod()`."""
        if _CONTROL.check(control):
            found = self.equilibrium()
            return open_model(self, found.carry_variance, found.real_exchange_rate, found.stability._direction)
        return open_model(self, *self._without_control(), None)

    def determinacy(self, *, control: bool = True) -> Determinacy:
        """The shared solver's verdict: "unique" under control, and "none" for an economy left to explode."""
        return self.linear_model(control=control).determinacy()

    def solve(self, *, control: bool = True) -> Solution:
        """The solution, for responses and moments. Without `control`, only a stable economy has one."""
        model = self.linear_model(control=control)
        return solve_or_explain(model, f"{self.stability().explanation} simulate(control=False) shows the explosion.")

    def simulate(
        self,
        periods: int = 200,
        seed: int | np.random.Generator | None = None,
        *,
        control: bool = True,
        shocks: Any = None,
        start: Mapping[str, float] | None = None,
        change_to: "OpenEconomy | None" = None,
        change_at: int | None = None,
        control_after: bool | None = None,
    ) -> pd.DataFrame:
        """A simulated path and its errors. One that passes ±1,000,000 is held there and marked `exploded`.

        `shocks` gives the errors by name instead of drawing them. `start` changes variables in the period before the
        first; the others are at rest. Row t holds the `carry_position` α_{t−1} that was carried into t, and `reserves`
        cumulates the bank's purchases.

        At date `change_at` (by default half way) the economy becomes `change_to`, and control becomes `control_after`.
        Nobody foresees it. Positions taken at that date use the new σ², and the next row is the first to differ.
        """
        periods = whole_number("periods", periods, 1, MAX_PERIODS)
        regimes = [(0, self._regime(control))]
        if change_to is not None or control_after is not None:
            if not isinstance(change_to, OpenEconomy | None):
                raise MacrolabError("change_to must be an OpenEconomy, such as economy.replace(output_response=1.5).")
            date = whole_number("change_at", periods // 2 if change_at is None else change_at, 0, periods - 1)
            regimes.append((date + 1, (change_to or self)._regime(control if control_after is None else control_after)))
        elif change_at is not None:
            raise MacrolabError("Say what changes at change_at: give change_to, control_after or both.")
        return simulate(regimes, periods, seed, shocks, start)

    @cached_property
    def _equilibrium(self) -> Equilibrium:
        return find_equilibrium(self)

    @cached_property
    def _reduction(self) -> Reduction:
        if is_singular(self):
            raise MacrolabError(EXPLANATIONS["singular"])
        return reduce(self)

    def _regime(self, control: bool) -> Regime:
        if _CONTROL.check(control):
            return self.equilibrium()._regime
        variance, exchange_rate = self._without_control()
        rest = open_steady_state(self, variance, exchange_rate) | {"intervention": 0.0}
        return Regime(open_step(self, variance, None), rest, open_errors(self))

    def _without_control(self) -> tuple[float, float]:
        """σ² and ε* when the bank stays out of the market."""
        variance = self.stability().carry_variance
        if variance < 1e-100:
            raise MacrolabError("A carry trade without risk takes an infinite position. Give some error a variance.")
        return variance, 0.0 - eq.private_flow(self) / self.trade_response

    def _sections(self) -> Iterable[Section]:
        yield from super()._sections()
        values = ", ".join(
            f"{each.symbol} {getattr(self.foreign, name):g}" for name, each in self.foreign.declarations.items()
        )
        yield f"Abroad: {values}."
