"""The common-trends bootstrap, against the least that a loop over statsmodels would have to do."""

from collections.abc import Callable, Iterator

from macrolab.data import TwoTrendEconomy, us_investment
from macrolab.econometrics import common_trends, vecm

from .measure import Comparison, seconds

BALANCED_GROWTH = "beta[1, i] = 1; beta[1, y] = -1"
DRAWS = 999


def run() -> Iterator[Comparison]:
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    data = us_investment()
    levels, trends = data.to_numpy(), common_trends(vecm(data, rank=1, lags=4).restrict(BALANCED_GROWTH))
    ours, loop = seconds(
        lambda: trends.bootstrap(DRAWS), lambda: [coint_johansen(levels, 0, 3) for _ in range(DRAWS)], rounds=3
    )
    yield Comparison(f"common-trends bands, {DRAWS} draws", ours, "a loop of coint_johansen alone", loop, faster_by=10)

    def analyse(periods: int) -> Callable[[], object]:
        sample = TwoTrendEconomy().simulate(periods).data
        return lambda: common_trends(vecm(sample, rank=1, lags=2).restrict(BALANCED_GROWTH)).trend_by_shock("y")

    long, short = seconds(analyse(20_000), analyse(2_000), rounds=5)
    yield Comparison("trend split by shock, 20,000 periods", long, "2,000 periods", short, at_most=11)
