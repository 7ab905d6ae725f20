"""One period of an economy, in departures from its steady state: x_{t+1} = T·x_t + R·δ_{t+1}.

The state carries inflation, the output gap and the carry position themselves, so a path can pass from one regime to
the next as it stands: the old σ² is already inside α_{t−1}.
"""

from typing import Any

import numpy as np

from . import equations as eq
from .forms import Form, solve_for, term

LAST_EXCHANGE_RATE = "real_exchange_rate(-1)"
LABELS = {
    "inflation": "inflation",
    "output_gap": "output gap",
    "real_rate": "real interest rate",
    "real_exchange_rate": "real exchange rate",
    "intervention": "sales of foreign currency",
    "reserves": "reserves gained",
    "carry_position": "carry position",
    "carry_return": "carry return",
    "foreign_inflation": "inflation abroad",
    "foreign_output_gap": "output gap abroad",
    "foreign_real_rate": "real interest rate abroad",
    "inflation_error": "inflation shortfall",
    "output_error": "output shortfall",
    "exchange_rate_error": "surprise appreciation",
    "foreign_inflation_error": "inflation shortfall abroad",
    "foreign_output_error": "output shortfall abroad",
}


def closed_step(economy: Any, prefix: str = "") -> dict[str, Form]:
    """Next period's inflation, output gap and real rate, from this period's and next period's errors."""
    inflation = eq.phillips(economy, term(f"{prefix}inflation"), term(f"{prefix}output_gap"))
    gap = eq.closed_demand(economy, term("r^e"))
    plan = solve_for({"r^e": term("r^e") - economy.neutral_rate - eq.taylor(economy, inflation, gap)})
    return _outcomes(prefix, inflation, gap.substitute(plan), plan["r^e"])


def open_step(economy: Any, carry_variance: Any, direction: np.ndarray | None) -> dict[str, Form]:
    """The same for the open economy. The bank holds u′y still, or stays out of the market if `direction` is None.

    `carry_position` at t + 1 is α_t, the position held into t + 1. Constants are not meaningful here.
    """
    world = closed_step(economy.foreign, "foreign_")
    foreign_rate = world["foreign_real_rate"]
    exchange_rate, rate_plan, exchange_plan = term("real_exchange_rate"), term("r^e"), term("ε^e")

    inflation = eq.phillips(economy, term("inflation"), term("output_gap"))
    inflation += eq.imported_inflation(economy, exchange_plan - exchange_rate)
    gap = eq.open_demand(economy, rate_plan, exchange_rate)
    rule = rate_plan - eq.taylor(economy, inflation, gap)

    foreign_plan = foreign_rate - term("foreign_inflation_error")
    position = (2 / carry_variance) * eq.carry_return(exchange_rate, exchange_plan, rate_plan, foreign_plan)
    payments = eq.trade_and_depreciation(economy, exchange_rate, term(LAST_EXCHANGE_RATE))
    payments += economy.carry_capital * (position - term("carry_position"))

    home = _outcomes("", inflation, gap, rate_plan)
    next_exchange_rate = exchange_plan - term("exchange_rate_error")
    if direction is None:
        closure, intervention = payments, Form()
    else:
        state = foreign_rate, home["real_rate"], next_exchange_rate, exchange_rate
        closure = sum((direction[..., at] * each for at, each in enumerate(state)), Form())
        intervention = (-1 / economy.flow_impact) * payments
    plans = solve_for({"ε^e": closure, "r^e": rule})
    step = home | {
        "real_exchange_rate": next_exchange_rate,
        "intervention": intervention,
        "carry_position": position,
        "carry_return": eq.carry_return(exchange_rate, next_exchange_rate, home["real_rate"], foreign_rate),
    }
    return {name: form.substitute(plans) for name, form in step.items()} | world | {LAST_EXCHANGE_RATE: exchange_rate}


def closed_errors(economy: Any, prefix: str = "") -> dict[str, Any]:
    """The standard deviation of each error."""
    return {
        f"{prefix}inflation_error": economy.inflation_error_variance**0.5,
        f"{prefix}output_error": economy.output_error_variance**0.5,
    }


def open_errors(economy: Any) -> dict[str, Any]:
    exchange = {"exchange_rate_error": economy.exchange_rate_error_variance**0.5}
    return closed_errors(economy) | exchange | closed_errors(economy.foreign, "foreign_")


def closed_steady_state(economy: Any, prefix: str = "") -> dict[str, float]:
    return {
        f"{prefix}inflation": economy.inflation_target,
        f"{prefix}output_gap": 0.0,
        f"{prefix}real_rate": economy.neutral_rate,
    }


def open_steady_state(economy: Any, carry_variance: float, exchange_rate: float) -> dict[str, float]:
    """Every variable at rest, given ε*."""
    rate = eq.neutral_rate(economy, exchange_rate)
    excess = rate - economy.foreign.neutral_rate
    return {
        "inflation": economy.inflation_target,
        "output_gap": 0.0,
        "real_rate": rate,
        "real_exchange_rate": exchange_rate,
        "intervention": eq.steady_intervention(economy, exchange_rate),
        "carry_position": 2 * excess / carry_variance,
        "carry_return": excess,
        **closed_steady_state(economy.foreign, "foreign_"),
        LAST_EXCHANGE_RATE: exchange_rate,
    }


def _outcomes(prefix: str, inflation: Form, gap: Form, rate: Form) -> dict[str, Form]:
    surprise = term(f"{prefix}inflation_error")
    return {
        f"{prefix}inflation": inflation - surprise,
        f"{prefix}output_gap": gap - term(f"{prefix}output_error"),
        f"{prefix}real_rate": rate + surprise,
    }
