"""Where the coefficients of the asset-price model come from."""

import pandas as pd

from macrolab.parameters import Interval, Parameter


def calvo_coefficients(
    *,
    stickiness: float = 0.75,
    discount_factor: float = 0.99,
    demand_elasticity: float = 6.0,
    cost_elasticity: float = 0.5,
    risk_aversion: float = 1.0,
    indexation: float = 1.0,
) -> pd.Series:
    """The Phillips curve and the slope of demand that Calvo pricing implies.

    A share φ of prices (`stickiness`) is not reset each period, and follows past inflation to the degree ϖ
    (`indexation`). With discount factor ψ, elasticities θ of demand and ω of marginal cost, and risk aversion σ:

        phillips_slope     = (1 − φ)(1 − φψ)(σ + ω) / [φ(1 + ωθ)(1 + ψϖ)]
        forward_inflation  = ψ/(1 + ψϖ)
        backward_inflation = ϖ/(1 + ψϖ)
        rate_sensitivity   = 1/σ

    The two weights sum to one, as `AssetPriceModel` assumes, only if ψ = 1 or ϖ = 1.

    >>> calvo_coefficients(stickiness=0.5, discount_factor=1, cost_elasticity=0).tolist()
    [0.25, 0.5, 0.5, 1.0]
    """
    phi = _within("stickiness", stickiness, "(0, 1]")
    psi = _within("discount_factor", discount_factor, "(0, 1]")
    theta = _within("demand_elasticity", demand_elasticity, "(0, inf)")
    omega = _within("cost_elasticity", cost_elasticity, "[0, inf)")
    sigma = _within("risk_aversion", risk_aversion, "(0, inf)")
    varpi = _within("indexation", indexation, "[0, 1]")
    scale = 1 + psi * varpi
    coefficients = {
        "phillips_slope": (1 - phi) * (1 - phi * psi) * (sigma + omega) / (phi * (1 + omega * theta) * scale),
        "forward_inflation": psi / scale,
        "backward_inflation": varpi / scale,
        "rate_sensitivity": 1 / sigma,
    }
    return pd.Series(coefficients, name="coefficient")


def _within(name: str, value: float, valid: str) -> float:
    Parameter(name, 0.0, valid=Interval.parse(valid)).check(value)
    return float(value)
