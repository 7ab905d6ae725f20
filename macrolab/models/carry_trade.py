"""Who takes the carry trade, and how much capital moves when its terms change."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrolab.checks import one_of
from macrolab.errors import MacrolabError, shorten
from macrolab.parameters import Parameterised, parameter
from macrolab.reports import Plottable, Section, figure_of

from .carry_trade_charts import market_figure
from .labelled_arrays import as_floats, broadcast, like, shared_labels
from .premium import distribution_name, marginal_risk_aversion, risk_premium
from .return_shapes import standardise

INVESTORS = ("uniform", "exponential", "lognormal")
_MARKET_TERMS = ("volatility", "domestic_rate", "foreign_rate", "expected_depreciation", "crash_probability")


@dataclass(frozen=True, kw_only=True, repr=False)
class CarryTrade(Parameterised, Plottable):
    """Investors who differ in risk aversion α, each free to hold the domestic currency for a period.

        market premium      m = r − r^f − E Δε
        marginal investor   ρ(σ, α_t) = m, so α_t = 2m/σ² if returns are normal
        capital             K_t = a·F(α_t)
        inflow              K_t − K_{t−1}

    Rates are real, and fractions per period. `distribution` is the shape of returns, as in `risk_premium`.

    `investors` is F, the spread of capital over α. With "uniform", F(α) = α: there are `carry_capital` units at
    each α without end, and a negative K is a short position. With "exponential", "lognormal" or any object that
    has `cdf` and `pdf` methods, such as `scipy.stats.gamma(2)`, `carry_capital` is the total.

    >>> trade = CarryTrade()
    >>> round(trade.marginal_risk_aversion, 6), round(trade.inflow(volatility=0.2), 6)
    (4.0, -3.0)
    """

    volatility: float = parameter(
        0.1, "σ", "standard deviation of the return", valid="(0, inf)", slider=(0.02, 0.4), step=0.005
    )
    domestic_rate: float = parameter(0.05, "r", "domestic real rate", slider=(0, 0.2), step=0.0025)
    foreign_rate: float = parameter(0.02, "r^f", "foreign real rate", slider=(0, 0.1), step=0.0025)
    expected_depreciation: float = parameter(
        0.01, "EΔε", "expected real depreciation", slider=(-0.05, 0.1), step=0.0025
    )
    crash_probability: float = parameter(
        0.5, "p", "chance of the bad outcome, for Bernoulli returns", valid="(0, 1)", slider=(0.01, 0.99), step=0.01
    )
    carry_capital: float = parameter(
        1, "a", "capital per unit of α if uniform, otherwise in total", valid="(0, inf)", slider=(0.5, 100), step=0.5
    )
    median_risk_aversion: float = parameter(
        4, "α_m", "median α, for exponential or lognormal investors", valid="(0, inf)", slider=(1, 10), step=0.25
    )
    dispersion: float = parameter(
        0.6, "s", "standard deviation of log α, for lognormal investors", valid="(0, inf)", slider=(0.1, 1.5), step=0.05
    )
    distribution: str | ArrayLike = "normal"
    investors: Any = "uniform"

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.distribution, str):
            vars(self)["distribution"] = distribution_name(self.distribution)
        else:
            standardise(self.distribution)
            vars(self)["distribution"] = tuple(as_floats("distribution", self.distribution).ravel().tolist())
        if isinstance(self.investors, str):
            vars(self)["investors"] = one_of("spread of investors", self.investors.strip().lower(), INVESTORS)
        elif not all(callable(getattr(self.investors, method, None)) for method in ("cdf", "pdf")):
            raise MacrolabError(
                f"investors must be {', '.join(map(repr, INVESTORS))} or a distribution with cdf and pdf methods, "
                f"such as scipy.stats.gamma(2), not {shorten(repr(self.investors))}."
            )

    @property
    def market_premium(self) -> float:
        """The expected return over the foreign rate."""
        return float(_market_premium(self.domestic_rate, self.foreign_rate, self.expected_depreciation))

    @cached_property
    def marginal_risk_aversion(self) -> float:
        """The α of the most cautious investor in the trade."""
        return marginal_risk_aversion(self.volatility, self.market_premium, self.distribution, self.crash_probability)

    @property
    def capital(self) -> float:
        """The capital in the trade: that of every investor no more cautious than the marginal one."""
        return float(self._capital_up_to(np.asarray(self.marginal_risk_aversion)))

    def required_premium(self, risk_aversion: ArrayLike) -> Any:
        """The least market premium at which an investor with this α takes the trade."""
        return risk_premium(self.volatility, risk_aversion, self.distribution, self.crash_probability)

    def density(self, risk_aversion: ArrayLike) -> Any:
        """Capital per unit of α, at these values of α."""
        alpha = as_floats("risk_aversion", risk_aversion)
        with np.errstate(all="ignore"):
            if not isinstance(self.investors, str):
                shape = self._ask_investors("pdf", alpha)
            elif self.investors == "uniform":
                shape = np.ones_like(alpha)
            elif self.investors == "exponential":
                shape = np.where(alpha >= 0, math.log(2) * np.exp2(-alpha / self.median_risk_aversion), 0.0)
                shape = shape / self.median_risk_aversion
            else:
                bell = np.exp(-(self._lognormal_score(alpha) ** 2) / 2) / math.sqrt(2 * math.pi)
                shape = np.where(alpha > 0, bell / alpha / self.dispersion, 0.0)
        return like(shared_labels(risk_aversion), self.carry_capital * shape, "density")

    def inflow(self, **changes: Any) -> float:
        """The capital that arrives when these parameters change; negative for an outflow."""
        before, after = _bounded(np.array([self.capital, self.replace(**changes).capital]))
        return float(after - before)

    def flows(self, **paths: ArrayLike) -> pd.DataFrame:
        """Market premium, marginal investor, capital and inflow, a row a period, along paths of the market's terms.

        Give any of `volatility`, `domestic_rate`, `foreign_rate`, `expected_depreciation` and `crash_probability`.
        The first inflow is measured from this model's own capital.

        >>> CarryTrade().flows(volatility=[0.1, 0.2, 0.2, 0.1])["inflow"].round(6).tolist()
        [0.0, -3.0, 0.0, 3.0]
        """
        for name in paths:
            one_of("market term", name, _MARKET_TERMS)
        labels = shared_labels(*paths.values())
        terms = {name: as_floats(name, paths.get(name, getattr(self, name))) for name in _MARKET_TERMS}
        volatility, domestic, foreign, depreciation, crash = broadcast(**terms)
        if volatility.ndim != 1:
            raise MacrolabError("flows needs a path with one value a period, as in flows(volatility=[0.1, 0.2, 0.1]).")
        premium = _market_premium(domestic, foreign, depreciation)
        marginal = marginal_risk_aversion(volatility, premium, self.distribution, crash)
        capital = _bounded(np.append(self.capital, self._capital_up_to(marginal)))
        return pd.DataFrame(
            {
                "market_premium": premium,
                "marginal_risk_aversion": marginal,
                "capital": capital[1:],
                "inflow": np.diff(capital),
            },
            index=labels.index if labels is not None and len(labels) == len(premium) else None,
        )

    def _capital_up_to(self, alpha: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            if not isinstance(self.investors, str):
                share = self._ask_investors("cdf", alpha)
            elif self.investors == "uniform":
                share = alpha
            elif self.investors == "exponential":
                share = -np.expm1(-math.log(2) * np.maximum(alpha, 0) / self.median_risk_aversion)
            else:
                from scipy.special import ndtr

                share = ndtr(self._lognormal_score(np.maximum(alpha, 0)))
            return self.carry_capital * share

    def _lognormal_score(self, alpha: np.ndarray) -> np.ndarray:
        return np.log(alpha / self.median_risk_aversion) / self.dispersion

    def _ask_investors(self, method: str, alpha: np.ndarray) -> np.ndarray:
        try:
            answer = getattr(self.investors, method)(alpha)
        except TypeError as error:
            raise MacrolabError(
                f"investors.{method} failed ({shorten(error)}). Give the distribution its parameters, "
                "as in scipy.stats.gamma(2)."
            ) from error
        return as_floats(f"The result of investors.{method}", answer, allow_infinite=True)

    def _sections(self) -> Iterable[Section]:
        yield from super()._sections()
        returns = self.distribution if isinstance(self.distribution, str) else "sampled"
        investors = self.investors if isinstance(self.investors, str) else "as supplied"
        yield (
            f"Returns: {returns}. Investors: {investors}. At a market premium of {self.market_premium:.4g} the "
            f"marginal investor has α = {self.marginal_risk_aversion:.4g}, and the trade holds {self.capital:.4g}."
        )


def _market_premium(domestic: Any, foreign: Any, depreciation: Any) -> np.ndarray:
    premium = domestic - foreign - depreciation
    # 0.03 − 0.02 − 0.01 is not quite zero in binary, and the sign decides who takes part.
    return np.where(abs(premium) < 1e-15 * np.maximum(abs(domestic), abs(foreign)), 0.0, premium)


def _bounded(capital: np.ndarray) -> np.ndarray:
    if np.isinf(capital).any():
        raise MacrolabError(
            "The trade is a sure gain or a sure loss, so every investor takes the same side, and a uniform density "
            "holds unlimited capital. Use investors='lognormal' or 'exponential', whose capital is finite."
        )
    return capital


figure_of.register(CarryTrade, market_figure)
