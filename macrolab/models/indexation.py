"""Indexation of wages, taxes and the exchange rate."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from macrolab.parameters import parameter
from macrolab.solver.model_class import LinearModelClass


def _size(symbol: str, what: str) -> Any:
    return parameter(1, symbol, f"standard deviation of {what} shocks", valid="[0, 1e100]", slider=(0, 4), step=0.05)


@dataclass(frozen=True, kw_only=True, repr=False)
class IndexationModel(LinearModelClass):
    """Gray's wage contracts with an IS–LM demand side. All but the nominal rate r are logs, as deviations:

        supply     y = a1·(p − E₋₁p) + a2·y(−1) + u_supply,    a1 = (1 − α)(1 − φ)/α
        IS         y = b1·(r − E₋₁[p(+1) − p]) + b2·(e − p) + b3·g + b4·z + u_demand
        LM         m = p + c1·y + c2·r + u_liquidity
        taxes      z = τ1·y + (τ1 − 1)·p + u_tax, without the term in p if taxes are indexed
        spending   g + p − E₋₁p = γ1·g(−1) + u_spending
        money      m = μ1·m(−1) + μ2·y(−1) + u_money
        crawl      e = e(−1) + δ·(p − p(−1)) + u_devaluation

    The crawl has a unit root, so p, r and e have no finite variance: compare `forecast_std` instead. The default
    values are illustrative.

    >>> IndexationModel(wage_indexation=1).multipliers().loc[["u_supply", "u_money"], "y"].round(9).tolist()
    [1.0, 0.0]
    """

    wage_indexation: float = parameter(0, "φ", "indexation of wages", valid="[0, 1]", slider=(0, 1), step=0.01)
    exchange_indexation: float = parameter(
        0, "δ", "indexation of the exchange rate", valid="[0, inf)", slider=(0, 1), step=0.01
    )
    indexed_taxes: bool = parameter(False, "", "taxes are indexed")
    capital_share: float = parameter(
        0.4, "α", "share of capital in output", valid="(0, 1)", slider=(0.1, 0.9), step=0.01
    )
    labour_elasticity: float = parameter(
        1, "β", "elasticity of labour supply", valid="[0, inf)", slider=(0, 4), step=0.05
    )
    output_persistence: float = parameter(
        0.5, "a_2", "persistence of output", valid="[-1, 1]", slider=(0, 0.95), step=0.05
    )
    rate_effect: float = parameter(
        -0.5, "b_1", "effect of the real rate on demand", valid="(-inf, 0)", slider=(-2, -0.05), step=0.05
    )
    exchange_effect: float = parameter(
        0.3, "b_2", "effect of the real exchange rate on demand", slider=(0, 1), step=0.05
    )
    spending_effect: float = parameter(0.4, "b_3", "effect of public spending on demand", slider=(0, 1), step=0.05)
    tax_effect: float = parameter(-0.3, "b_4", "effect of taxes on demand", slider=(-1, 0), step=0.05)
    money_income_elasticity: float = parameter(
        1, "c_1", "effect of income on money demand", valid="[0, inf)", slider=(0.2, 2), step=0.05
    )
    money_rate_elasticity: float = parameter(
        -0.5, "c_2", "effect of the rate on money demand", valid="(-inf, 0]", slider=(-2, -0.05), step=0.05
    )
    tax_elasticity: float = parameter(
        1.2, "τ_1", "elasticity of taxes to income", valid="[0, inf)", slider=(0.5, 2), step=0.05
    )
    spending_persistence: float = parameter(
        0.6, "γ_1", "persistence of public spending", valid="[-1, 1]", slider=(0, 0.95), step=0.05
    )
    money_persistence: float = parameter(0.7, "μ_1", "persistence of money", valid="[-1, 1]", slider=(0, 1), step=0.05)
    money_output_response: float = parameter(-0.1, "μ_2", "response of money to output", slider=(-0.5, 0.5), step=0.05)
    supply_std: float = _size("σ_s", "supply")
    demand_std: float = _size("σ_d", "demand")
    liquidity_std: float = _size("σ_l", "liquidity")
    tax_std: float = _size("σ_z", "tax")
    spending_std: float = _size("σ_g", "spending")
    money_std: float = _size("σ_m", "money")
    devaluation_std: float = _size("σ_e", "devaluation")

    equations: ClassVar[str] = """
        # a1 = (1 - capital_share)*(1 - wage_indexation)/capital_share
        y = a1*(p - EXPECTATION(-1)(p)) + output_persistence*y(-1) + u_supply
        y = rate_effect*(r - EXPECTATION(-1)(p(+1) - p)) + exchange_effect*(e - p)
            + spending_effect*g + tax_effect*z + u_demand
        m = p + money_income_elasticity*y + money_rate_elasticity*r + u_liquidity
        z = tax_elasticity*y + (1 - indexed_taxes)*(tax_elasticity - 1)*p + u_tax
        g + p - EXPECTATION(-1)(p) = spending_persistence*g(-1) + u_spending
        m = money_persistence*m(-1) + money_output_response*y(-1) + u_money
        e = e(-1) + exchange_indexation*(p - p(-1)) + u_devaluation
    """
    variable_labels: ClassVar[Mapping[str, str]] = {
        "y": "output",
        "p": "price level",
        "r": "interest rate",
        "e": "exchange rate",
        "m": "money",
        "g": "real public spending",
        "z": "real taxes",
    }
    shock_sizes: ClassVar[Mapping[str, float | str]] = {
        f"u_{kind}": f"{kind}_std"
        for kind in ("supply", "demand", "liquidity", "tax", "spending", "money", "devaluation")
    }
    shock_labels: ClassVar[Mapping[str, str]] = {name: f"{name[2:]} shock" for name in shock_sizes}

    @property
    def supply_slope(self) -> float:
        """a1: the output that a price surprise of one calls forth."""
        return (1 - self.capital_share) * (1 - self.wage_indexation) / self.capital_share

    @property
    def frictionless_response(self) -> float:
        """The response of output to u_supply if wages cleared the labour market: α(1 + β)/(1 + αβ)."""
        return self.capital_share * (1 + self.labour_elasticity) / (1 + self.capital_share * self.labour_elasticity)

    def multipliers(self) -> pd.DataFrame:
        """The effect on impact of a shock of size one: a row a shock, a column a variable."""
        return self.solve().decision_rule().iloc[-len(self.shock_sizes) :]

    def reduced_form(self) -> pd.DataFrame:
        """The decision rule with last period's expectations solved out, so that only data and shocks remain."""
        solution = self.solve()
        rule, states = solution.decision_rule().iloc[1:], solution.states
        expected = [states.index(name) for name in ("EXPECTATION(-1)(p)", "EXPECTATION(-1)(p(+1))")]
        observed = [states.index(f"{name}(-1)") for name in ("y", "p", "e", "m", "g")]
        on_states = rule.to_numpy()[: len(states)]
        price = on_states[:, self.variables.index("p")]
        # Each expectation must equal the rule's own forecast, which in turn depends on the expectations.
        forecasts = np.array([price, price @ solution.transition])
        beliefs = np.linalg.solve(np.eye(2) - forecasts[:, expected], forecasts[:, observed])
        reduced = rule.iloc[[*observed, *range(len(states), len(rule))]].copy()
        reduced.iloc[: len(observed)] += beliefs.T @ on_states[expected]
        return reduced.round(13) + 0.0

    def output_loss(self) -> float:
        """Gray's loss: the variance of output's surprise around its frictionless level."""
        return float(self._parts(self._output_impacts()).sum())

    def output_losses(self, wage_indexation: Any) -> pd.DataFrame:
        """Gray's loss at each degree of wage indexation, and the parts due to supply shocks and to all the others."""
        degrees = np.array([self.replace(wage_indexation=each).wage_indexation for each in np.ravel(wage_indexation)])
        unindexed = self.replace(wage_indexation=0)._output_impacts()
        # Indexation only scales a1. Each impact is then a share of the way from full indexation to none.
        shares = (1 - degrees) / (unindexed[0] + (1 - degrees) * (1 - unindexed[0]))
        parts = self._parts(_FULLY_INDEXED + shares[:, None] * (unindexed - _FULLY_INDEXED))
        table = {"supply": parts[:, 0], "demand": parts[:, 1:].sum(axis=1), "total": parts.sum(axis=1)}
        return pd.DataFrame(table, pd.Index(degrees, name="wage_indexation"))

    def optimal_wage_indexation(self) -> float:
        """Gray's optimum: the φ from 0 to 1 with the least `output_loss`. It is 1 without supply shocks."""
        unindexed = self.replace(wage_indexation=0)._output_impacts()
        sizes = np.array(list(self.shocks.values()))
        step = (unindexed - _FULLY_INDEXED) * sizes
        candidates = [1.0, 0.0]
        with np.errstate(all="ignore"):
            share = (self.frictionless_response - 1) * sizes[0] * step[0] / (step @ step)
            interior = 1 - share * unindexed[0] / (1 + share * (unindexed[0] - 1))
        if 0 < interior < 1:
            candidates.append(interior)
        return float(self.output_losses(candidates)["total"].idxmin())

    def _output_impacts(self) -> np.ndarray:
        return self.multipliers()["y"].to_numpy()

    def _parts(self, impacts: np.ndarray) -> np.ndarray:
        """What each shock adds to the loss."""
        return ((impacts - self.frictionless_response * _FULLY_INDEXED) * list(self.shocks.values())) ** 2


# With full indexation, output takes the whole supply shock and none of the other six.
_FULLY_INDEXED = np.eye(7)[0]
