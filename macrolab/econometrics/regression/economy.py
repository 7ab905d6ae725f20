"""Hands estimated equations to the asset-price model."""

import math
from typing import TYPE_CHECKING, NamedTuple

from macrolab.errors import MacrolabError, shorten

from .design import Term
from .fit import EquationFit
from .policy import PolicyRule

if TYPE_CHECKING:
    from macrolab.models.asset_prices import AssetPriceModel


class _Weight(NamedTuple):
    """A term's weight in the model is offset + sign·parameter."""

    parameter: str
    sign: float = 1.0
    offset: float = 0.0


_WEIGHTS = {
    "y": {
        Term("y", 1): _Weight("forward_output"),
        Term("i"): _Weight("rate_sensitivity", -1),
        Term("pi", 1): _Weight("rate_sensitivity"),
        Term("a", -1): _Weight("wealth_effect"),
    },
    "pi": {
        Term("y"): _Weight("phillips_slope"),
        Term("pi", 1): _Weight("forward_inflation"),
        Term("pi", -1): _Weight("forward_inflation", -1, 1),
    },
    "a": {
        Term("a", 1): _Weight("forward_assets"),
        Term("i"): _Weight("asset_rate_sensitivity", -1),
        Term("pi", 1): _Weight("asset_rate_sensitivity"),
        Term("y", 1): _Weight("forward_assets", -1, 1),
    },
    "i": {
        Term("i", -1): _Weight("smoothing"),
        Term("pi", 1): _Weight("inflation_response"),
        Term("y", 1): _Weight("output_response"),
        Term("a", -1): _Weight("asset_response"),
    },
}
EQUATIONS = {
    "y": "y = const + beta_y*y(+1) - beta_r*(i - pi(+1)) + beta_a*a(-1)",
    "pi": "pi = const + alpha_y*y + mu_pi*pi(+1) + (1 - mu_pi)*pi(-1)",
    "a": "a = const + mu_a*a(+1) - gamma_r*(i - pi(+1)) + (1 - mu_a)*y(+1)",
    "i": "i = const + rho*i(-1) + delta_pi*pi(+1) + delta_y*y(+1) + delta_a*a(-1)",
}


def estimated_economy(
    *fits: EquationFit | PolicyRule, rate: str = "i", inflation: str = "pi", gap: str = "y", assets: str = "a"
) -> "AssetPriceModel":
    """The `AssetPriceModel` with from one to four of its equations replaced by estimates.

    Each estimate is recognised by its left side and read by its terms, whatever its coefficients are called; the
    keywords name the columns. A term left out has weight zero, and intercepts play no part. Other parameters keep
    their defaults, until you `.replace(...)` them.

    >>> from macrolab.econometrics import estimate_policy_rule
    >>> from macrolab.models import AssetPriceModel
    >>> rule = estimate_policy_rule(AssetPriceModel().solve().simulate(5_000, seed=1), "assets")
    >>> estimated_economy(rule).determinacy().verdict
    'unique'
    """
    from macrolab.models.asset_prices import AssetPriceModel

    symbols = dict(zip(map(str, (rate, inflation, gap, assets)), ("i", "pi", "y", "a"), strict=True))
    if len(symbols) < 4:
        raise MacrolabError("rate, inflation, gap and assets must each name a different column.")
    estimates = [fit.fit if isinstance(fit, PolicyRule) else fit for fit in fits]
    if not estimates or not all(isinstance(fit, EquationFit) for fit in estimates):
        raise MacrolabError("Give results of gmm, one an equation, as in estimated_economy(rule, phillips_curve).")
    parameters: dict[str, float] = {}
    for fit in estimates:
        found = _parameters(fit, symbols)
        if found.keys() & parameters.keys():
            raise MacrolabError(f"Two estimates explain {shorten(fit.design.equation.explained)}. Give one of them.")
        parameters |= found
    return AssetPriceModel().replace(**parameters)


def _parameters(fit: EquationFit, symbols: dict[str, str]) -> dict[str, float]:
    equation = fit.design.equation
    if equation.explained is None or equation.explained.column not in symbols:
        raise MacrolabError(
            f"The left side of '{shorten(fit.equation)}' is not one of {shorten(', '.join(symbols))}. "
            "Name your columns with rate=, inflation=, gap= and assets=."
        )
    explained = symbols[equation.explained.column]
    expected, advice = _WEIGHTS[explained], f"Estimate it in the model's form: {EQUATIONS[explained]}."
    estimated = {}
    for term, weight in zip(equation.terms, fit._weights(), strict=True):
        if weight and term.column is not None:
            renamed = Term(symbols.get(term.column), term.shift)
            if renamed not in expected:
                raise MacrolabError(f"The model's equation for {explained} has no {shorten(term)}. {advice}")
            estimated[renamed] = float(weight)
    parameters: dict[str, float] = {}
    for term, (name, sign, offset) in expected.items():
        value = (estimated.get(term, 0.0) - offset) * sign + 0.0
        if not math.isclose(parameters.setdefault(name, value), value, abs_tol=1e-10):
            tied = " and ".join(str(each) for each in expected if expected[each].parameter == name)
            raise MacrolabError(f"The model ties the weights on {tied} together, and these estimates do not. {advice}")
    return parameters
