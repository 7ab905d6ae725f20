"""The exercises of lesson 10."""

from typing import Any

import numpy as np

from macrolab.data.builtin import us_growth
from macrolab.data.two_trends import TwoTrendEconomy
from macrolab.econometrics.cointegration import vecm
from macrolab.econometrics.trends import common_trends

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from . import simulated
from .analysis import two_trends

_ECONOMY = TwoTrendEconomy(rate_shock=0.005, output_cost=1.2, growth_shock=0.008)


def _us_shocks() -> tuple[int, int]:
    trends = common_trends(vecm(us_growth(), rank=2))
    return len(trends.permanent), len(trends.transitory)


exercise_trends = NumberExercise(
    """Consumption, investment and GDP each have a unit root, but the shares of consumption and of investment in GDP are
    both stationary. How many kinds of permanent shock drive the three series?""",
    answer=lambda: _us_shocks()[0],
    tolerance=0,
    mistakes={
        "That is the number of relations, which is also the number of transitory shocks.": lambda: _us_shocks()[1],
        "That would be so if nothing tied the series together. Each relation removes a trend.": (
            lambda: sum(_us_shocks())
        ),
    },
    hint=r"Each stationary share is one cointegrating relation. Compare $n$ with $r$.",
    solution=r"""There are $n = 3$ series and $r = 2$ relations, $c - y$ and $i - y$, so $n - r = 1$ trend. The only
    direction that leaves both shares alone is $(1, 1, 1)$: the permanent shock raises all three in proportion.""",
)

exercise_investment = NumberExercise(
    r"""A shock raises the real rate $j$ for good by 0.5 points, and lowers GDP for good by 0.6%. With
    $\varphi = 3.64$, by what percentage does investment change in the long run?""",
    answer=lambda: 100 * _ECONOMY.long_run.loc["i", "real_rate"],
    tolerance=0.03,
    unit="%",
    mistakes={
        "That is the change in investment's share of GDP. GDP has moved too.": (
            lambda: 100 * (_ECONOMY.long_run.loc["i", "real_rate"] - _ECONOMY.long_run.loc["y", "real_rate"])
        ),
        "That would keep the share constant, but the higher rate lowers it.": (
            lambda: 100 * _ECONOMY.long_run.loc["y", "real_rate"]
        ),
    },
    hint=r"In the long run the gap $i + \varphi j - y$ is back where it started.",
    solution=lambda change: (
        rf"""The gap does not change, so $\Delta i = \Delta y - \varphi\,\Delta j = -0.6 - 3.64 \times 0.5 =
        {change:.2f}$ per cent. Every permanent shock has to respect the relation in this way."""
    ),
)

exercise_share = NumberExercise(
    """A real-rate shock of one standard deviation lowers GDP for good by 0.6%, and a growth shock raises it for good by
    0.8%. What percentage of GDP's forecast-error variance is due to real-rate shocks in the long run?""",
    answer=lambda: 100 * _ECONOMY.solve().fevd().loc["y", "real_rate"],
    tolerance=0.5,
    unit="%",
    mistakes={
        "That is its share of the two effects. Variances go with their squares.": (
            lambda: 100 * _ECONOMY.long_run.loc["y"].abs().pipe(lambda sizes: sizes["real_rate"] / sizes.sum())
        ),
        "That is the share of the growth shocks.": lambda: 100 * _ECONOMY.solve().fevd().loc["y", "growth"],
    },
    hint="Each quarter's shock adds the square of its lasting effect to the variance. Transitory shocks drop out.",
    solution=lambda share: (
        rf"""Each quarter adds $0.6^2$ to the variance through the one shock and $0.8^2$ through the other, so the share
        is $0.36/(0.36 + 0.64)$, or {share:.0f} per cent."""
    ),
)


def _unchanged_by_order() -> int:
    fit = simulated.balanced_fit(TwoTrendEconomy())
    first, second = [
        (each.long_run.loc["y", "real rate"], each.fevd(8).loc["i", "growth"], each.fevd(8).loc["i", "transitory"])
        for each in (two_trends(fit), two_trends(fit, rate_first=False))
    ]
    return int(np.argmax(np.isclose(first, second)))


exercise_ordering = ChoiceExercise(
    """Two economists fit the same model to the same data. One assumes that growth shocks have no lasting effect on the
    rate, and the other that rate shocks have no lasting effect on GDP. On which of these must they agree?""",
    options={
        "The lasting effect of a real-rate shock on GDP.": "The second has assumed that to be zero. The first has not.",
        "The share of growth shocks in the variance of investment.": (
            "They mean different things by a growth shock, so they measure different shares."
        ),
        "The share of transitory shocks in the variance of investment.": (
            "Yes. Cointegration alone tells the transitory shock from the permanent ones."
        ),
    },
    answer=_unchanged_by_order,
    hint="In step 4, switch the assumed zero while you look at each shock in turn.",
    solution="""The relation decides which movements last and which fade. The zero only divides the lasting part between
    two names. So the transitory shock, its responses and its shares are the same for both economists, and so is the
    total trend.""",
)


def _wrong_rank(**settings: Any) -> str | None:
    found = simulated.rank(**settings).value
    return None if found == 1 else f"The test chooses rank {found}. What in the gap does your model not allow for?"


exercise_rank = GoalExercise(
    """You are handed these simulated data, and a model that finds no cointegration at all. Change the model until the
    trace test finds the true rank of one.""",
    activity=simulated.rank.only("repair", "lags", "treatment", step=-0.36, lags=8, seed=3),
    shortfall=_wrong_rank,
    example={"treatment": "inside", "lags": 2},
    hint="Look at the gap in 1995, and then at the lags that the criteria choose.",
    solution="""The gap has a step in it, which looks like a unit root until the model allows for it, and eight lags
    waste the data. A step inside the relation and two lags is the true model. Notice that you knew which answer to look
    for. With real data, searching until the test agrees with you proves nothing: choose the model first.""",
)
