"""Monte Carlo experiments on single equations, against a loop over the library that would otherwise run them."""

import warnings
from collections.abc import Iterator

import numpy as np
from linearmodels.iv import IVGMM
from statsmodels.tsa.stattools import adfuller

from macrolab.econometrics import dickey_fuller_experiment, sampling_experiment
from macrolab.models import AssetPriceModel

from .measure import Comparison, seconds

SAMPLES = 200


def run() -> Iterator[Comparison]:
    solution = AssetPriceModel(cost_persistence=0).solve()
    curve, kernel = "pi = alpha*y + mu*pi(+1) + (1 - mu)*pi(-1)", {"kernel": "bartlett", "bandwidth": 4}

    def gmm_loop() -> None:
        paths = solution.simulate(200, seed=0, replications=SAMPLES, burn_in=60)[["y", "pi"]].to_numpy()
        for sample in paths.reshape(SAMPLES, 200, 2):
            y, pi = sample.T
            regressors = np.column_stack([y[2:-1], pi[3:] - pi[1:-2]])
            instruments = np.column_stack([np.ones(197), sample[1:-2], sample[:-3]])
            model = IVGMM(pi[2:-1] - pi[1:-2], None, regressors, instruments, weight_type="kernel", **kernel)
            model.fit(cov_type="kernel", **kernel)

    ours, theirs = seconds(
        lambda: sampling_experiment(solution, curve, {"y": 2, "pi": 2}, samples=SAMPLES), gmm_loop, rounds=3
    )
    yield Comparison(f"GMM on {SAMPLES} simulated samples of 200 periods", ours, "a loop over linearmodels", theirs)

    def adf_loop() -> None:
        for walk in np.random.default_rng(0).standard_normal((1000, 101)).cumsum(axis=1):
            adfuller(walk, maxlag=0, autolag=None)

    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        ours, theirs = seconds(lambda: dickey_fuller_experiment(samples=1000), adf_loop, rounds=3)
    yield Comparison("Dickey–Fuller statistics of 1,000 random walks", ours, "a loop over statsmodels", theirs)
