"""The open economy in four variables, y_t = (r^f_t, r_t, ε_t, ε_{t−1}):

    y_{t+1} = A(σ²)·y_t + B·z_{t+1} + w + c_{t+1}·(σ²/2a)·w_ι

Taking the Taylor rule in differences removes inflation, r* and π*; the IS curve removes the output gap.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import equations as eq
from .forms import CONSTANT, Form, coefficients, solve_for, term

STATE = ("foreign_real_rate", "real_rate", "real_exchange_rate", "real_exchange_rate(-1)")
ERRORS = (
    "foreign_inflation_error",
    "inflation_error",
    "exchange_rate_error",
    "foreign_inflation_error(-1)",
    "foreign_output_error(-1)",
    "inflation_error(-1)",
    "output_error(-1)",
    "exchange_rate_error(-1)",
)
EXCHANGE_RATE = STATE.index("real_exchange_rate")
# The fall in the expected carry return that balances payments: (σ²/2a)·(ε_t − ε_{t−1} + b·ε_{t−1} + c_{t+1}).
_PRESSURE = "pressure"
_SINGULAR = 1e-10


@dataclass(frozen=True)
class Reduction:
    """The parts that do not depend on σ². Leading axes, if any, run over economies."""

    riskless: np.ndarray  # A(0)
    loading: np.ndarray  # B
    constant: np.ndarray  # w
    flow: np.ndarray  # w_ι
    per_variance: np.ndarray  # dA/dσ²

    def __getitem__(self, which: np.ndarray) -> "Reduction":
        return Reduction(**{name: part[which] for name, part in vars(self).items()})

    def transition(self, carry_variance: Any) -> np.ndarray:
        """A(σ²)"""
        return self.riskless + np.asarray(carry_variance)[..., None, None] * self.per_variance


def reduce(economy: Any, shape: tuple[int, ...] = ()) -> Reduction:
    """Solve the structural equations of one economy, or of an array of them with this shape."""
    state = _next_state(economy)
    flow = coefficients(state, [_PRESSURE], shape)
    return Reduction(
        riskless=coefficients(state, STATE, shape),
        loading=coefficients(state, ERRORS, shape),
        constant=coefficients(state, [CONSTANT], shape)[..., 0],
        flow=flow[..., 0],
        per_variance=flow * coefficients([_pressure_per_variance(economy)], STATE, shape),
    )


def transition(economy: Any, carry_variance: Any, shape: tuple[int, ...]) -> np.ndarray:
    """A(σ²) alone, for work on very many economies."""
    pressure = {_PRESSURE: carry_variance * _pressure_per_variance(economy)}
    return coefficients([form.substitute(pressure) for form in _next_state(economy)], STATE, shape)


def is_singular(economy: Any) -> Any:
    """Whether 1 + νξ = μλ/(1 − λ), to rounding error: the last pivot of the elimination is then zero."""
    damping = 1 + economy.output_response * economy.rate_sensitivity
    return abs(damping - economy.inflation_response * eq.pass_through(economy)) <= _SINGULAR * abs(damping)


def _pressure_per_variance(economy: Any) -> Form:
    return (0.5 / economy.carry_capital) * eq.trade_and_depreciation(economy, *map(term, STATE[2:]))


def _next_state(economy: Any) -> list[Form]:
    foreign_rate, rate, exchange_rate, last_exchange_rate = map(term, STATE)
    foreign_plan, rate_plan, exchange_plan = term("r^fe"), term("r^e"), term("ε^e")

    # What was expected for today, recovered from today's outcomes and errors.
    foreign_expected = foreign_rate - term("foreign_inflation_error(-1)")
    rate_expected = rate - term("inflation_error(-1)")
    exchange_expected = exchange_rate + term("exchange_rate_error(-1)")

    world = economy.foreign
    gaps = eq.closed_demand(world, foreign_expected), eq.closed_demand(world, foreign_plan)
    foreign_rule = foreign_plan - foreign_expected - _change_in_rule(world, "foreign_", *gaps, Form())

    gaps = eq.open_demand(economy, rate_expected, last_exchange_rate), eq.open_demand(economy, rate_plan, exchange_rate)
    imported = eq.imported_inflation(economy, exchange_plan - exchange_rate)
    rule = rate_plan - rate_expected - _change_in_rule(economy, "", *gaps, imported)

    last_return = eq.carry_return(last_exchange_rate, exchange_expected, rate_expected, foreign_expected)
    payments = eq.carry_return(exchange_rate, exchange_plan, rate_plan, foreign_plan) - last_return + term(_PRESSURE)

    plans = solve_for({"r^fe": foreign_rule, "ε^e": payments, "r^e": rule})
    return [
        plans["r^fe"] + term("foreign_inflation_error"),
        plans["r^e"] + term("inflation_error"),
        plans["ε^e"] - term("exchange_rate_error"),
        exchange_rate,
    ]


def _change_in_rule(economy: Any, prefix: str, expected_gap: Form, next_gap: Form, imported: Form) -> Form:
    """The change in the rate that the Taylor rule asks for. The level of π^e_t cancels, so it is taken as zero."""
    inflation = Form() - term(f"{prefix}inflation_error(-1)")
    output_gap = expected_gap - term(f"{prefix}output_error(-1)")
    next_inflation = eq.phillips(economy, inflation, output_gap) + imported
    return eq.taylor(economy, next_inflation, next_gap) - eq.taylor(economy, Form(), expected_gap)
