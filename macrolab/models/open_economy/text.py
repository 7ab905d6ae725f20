"""The same equations as text, for the shared solver's verdicts and for Dynare.

The linear forms in `equations` serve arrays of economies. A test holds the two versions together.
"""

import re
from functools import cache
from typing import Any

from macrolab.solver.determinacy import DeterminacyError
from macrolab.solver.linear_model import LinearModel
from macrolab.solver.solution import Solution

from . import equations as eq
from .motion import LABELS

_TAYLOR = """
    real_rate - inflation_error - neutral_rate = inflation_response*(inflation + inflation_error - inflation_target)
        + output_response*(output_gap + output_error);
"""
CLOSED = f"""
    inflation + inflation_error = inflation(-1) + phillips_slope*output_gap(-1);
    output_gap + output_error = -rate_sensitivity*(real_rate - inflation_error - neutral_rate);
    {_TAYLOR}
"""
CLOSED_SHOCKS = {"inflation_error": "sqrt(inflation_error_variance)", "output_error": "sqrt(output_error_variance)"}
_OPEN = f"""
    real_exchange_rate(-1) - real_exchange_rate(-2) = -carry_capital*(carry_position - carry_position(-1))
        - trade_response*real_exchange_rate(-2) - private_flow - flow_impact*intervention;
    carry_return = real_exchange_rate(-1) - real_exchange_rate + real_rate - foreign_real_rate;
    carry_position = 2/carry_variance*(carry_return - exchange_rate_error - inflation_error + foreign_inflation_error);
    inflation + inflation_error = inflation(-1) + phillips_slope*output_gap(-1)
        + tradable_share/(1 - tradable_share)*(real_exchange_rate + exchange_rate_error - real_exchange_rate(-1));
    output_gap + output_error = -rate_sensitivity*(real_rate - inflation_error)
        + exchange_sensitivity*real_exchange_rate(-1) + demand;
    {_TAYLOR}
"""
_CONTROL = """
    real_exchange_rate - resting_exchange_rate = u_foreign*(foreign_real_rate - foreign_neutral_rate)
        + u_rate*(real_rate - neutral_rate) + u_last*(real_exchange_rate(-1) - resting_exchange_rate);
"""


def _abroad(text: str) -> str:
    return re.sub(r"\b(?!sqrt)(?=[a-z])", "foreign_", text)


def open_model(economy: Any, carry_variance: float, exchange_rate: float, direction: Any) -> LinearModel:
    """The open economy at a given σ² and ε*, with the bank following `direction` or, if that is None, staying out."""
    values = economy.parameters | {_abroad(name): value for name, value in economy.foreign.parameters.items()}
    values |= {
        "carry_variance": carry_variance,
        "neutral_rate": eq.neutral_rate(economy, exchange_rate),
        "private_flow": eq.private_flow(economy),
        "demand": eq.demand(economy),
        "resting_exchange_rate": exchange_rate,
    }
    if direction is not None:
        values |= dict(zip(("u_foreign", "u_rate", "u_last"), direction[[0, 1, 3]], strict=True))
    model = _compiled(direction is not None, tuple(values))
    return model.replace({name: values[name] for name in model.parameters})


@cache
def _compiled(control: bool, names: tuple[str, ...]) -> LinearModel:
    text = _OPEN + _abroad(CLOSED) + (_CONTROL if control else "intervention = 0;")
    shocks = CLOSED_SHOCKS | {"exchange_rate_error": "sqrt(exchange_rate_error_variance)"}
    shocks |= {_abroad(name): _abroad(size) for name, size in CLOSED_SHOCKS.items()}
    used = set(re.findall(r"\w+", " ".join([text, *shocks.values()])))
    variables = [name for name in LABELS if name in used - shocks.keys()]
    placeholders = {name: 0.5 for name in names if name in used}
    return LinearModel(text, placeholders, shocks, variables=variables, labels=LABELS, name="OpenEconomy")


def solve_or_explain(model: LinearModel, explanation: str) -> Solution:
    """The solver's guess at why a model explodes is for typed equations. Here the cause is known."""
    try:
        return model.solve()
    except DeterminacyError as error:
        error.args = (explanation,)
        raise
