"""Pictures of the carry trade."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from macrolab.charts import Band, Chart, Figure, Line, Mark, Points, Rule

if TYPE_CHECKING:
    from .carry_trade import CarryTrade


def market_figure(trade: "CarryTrade") -> Figure:
    marginal = trade.marginal_risk_aversion
    reach = max(12.0, 2 * abs(marginal)) if np.isfinite(marginal) else 12.0
    aversions = np.linspace(-reach if marginal < 0 else 0, reach, 121)
    return Figure([asking_chart(trade, aversions), capital_chart(trade, aversions)], "The carry trade")


def utility_chart(risk_aversion: float, outcomes: tuple[float, float], expected: float, premium: float) -> Chart:
    """The utility of a bet on two log returns, with its certainty equivalent and its premium marked."""

    def utility(returns: ArrayLike) -> np.ndarray:
        x = np.asarray(returns)
        return -100 * np.expm1(-risk_aversion * x) / risk_aversion if risk_aversion else 100 * x

    margin = 0.08 * (outcomes[1] - outcomes[0])
    returns = np.linspace(outcomes[0] - margin, outcomes[1] + margin, 81)
    ends, certain, mean = 100 * np.array(outcomes), 100 * (expected - premium), 100 * expected
    height = utility(expected - premium)
    marks: list[Mark] = [
        Line(100 * returns, utility(returns), "utility", color="blue"),
        Line(ends, utility(outcomes), color="grey", dash=True, width=0.7),
        Points(ends, utility(outcomes), "the two outcomes", color="blue"),
        Line([certain, mean], [height, height], "risk premium", color="orange", width=2),
        Points([mean], [height], "expected return and utility", color="ink", marker="ring"),
        Points([certain], [height], "certainty equivalent", color="ink", marker="diamond"),
    ]
    return Chart("The utility of a return", marks, x_label="log return, %", y_label="utility")


def asking_chart(trade: "CarryTrade", aversions: np.ndarray, y_range: tuple[float, float] | None = None) -> Chart:
    """What each investor asks against what the market pays, in percentage points."""
    offered, marginal = 100 * trade.market_premium, trade.marginal_risk_aversion
    shown = [marginal] if aversions[0] <= marginal <= aversions[-1] else [np.nan]
    marks: list[Mark] = [
        Line(aversions, 100 * trade.required_premium(aversions), "investors ask", color="orange"),
        Line(aversions, np.full_like(aversions, offered), "the market pays", color="rate"),
        Points(shown, [offered], "marginal investor", color="ink"),
    ]
    return Chart(
        "The premium asked and paid",
        marks,
        x_label="risk aversion α",
        y_label="percentage points",
        x_range=(aversions[0], aversions[-1]),
        y_range=y_range,
    )


def capital_chart(trade: "CarryTrade", aversions: np.ndarray, y_range: tuple[float, float] | None = None) -> Chart:
    """The density of capital, with the part in the trade shaded."""
    marginal = trade.marginal_risk_aversion
    edge = np.clip(marginal, aversions[0], aversions[-1])
    # Uniform capital is counted from α = 0, so that below zero it is a short position.
    taken = np.linspace(0 if trade.investors == "uniform" else aversions[0], edge, 61)
    label = "sold short" if trade.capital < 0 else "in the trade"
    marks: list[Mark] = [
        Band(taken, np.zeros_like(taken), trade.density(taken), label, color="assets", opacity=0.35),
        Line(aversions, trade.density(aversions), "all capital", color="ink"),
        *([Rule(x=marginal)] if edge == marginal else []),
    ]
    return Chart(
        "Who takes the trade",
        marks,
        x_label="risk aversion α",
        y_label="capital per unit of α",
        x_range=(aversions[0], aversions[-1]),
        y_range=y_range,
    )
