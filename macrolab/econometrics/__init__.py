"""Unit roots, cointegration, common trends and GMM."""

from .accuracy import measures_of_fit
from .cointegration import (
    ErrorCorrection,
    Identification,
    LagChoice,
    RankTest,
    VecmFit,
    identification,
    johansen,
    regime_step,
    select_lags,
    vecm,
)
from .consumption import HallTest, WealthEffect, hall_test, wealth_effect
from .gaps import output_gap
from .hypotheses import HypothesisTest
from .integration import IntegrationOrder, integration_order
from .portmanteau import box_pierce, ljung_box
from .random_walks import DickeyFullerExperiment, SpuriousRegression, dickey_fuller_experiment, spurious_regression
from .regression import (
    EquationFit,
    GMMFit,
    PolicyRule,
    SamplingExperiment,
    estimate_policy_rule,
    estimated_economy,
    gmm,
    policy_rule,
    sampling_experiment,
)
from .trends import CommonTrends, RestrictionProfile, TrendBands, common_trends, partial_out, restriction_profile
from .unit_roots import adf, engle_granger, kpss, phillips_perron

__all__ = [
    "CommonTrends",
    "DickeyFullerExperiment",
    "EquationFit",
    "ErrorCorrection",
    "GMMFit",
    "HallTest",
    "HypothesisTest",
    "Identification",
    "IntegrationOrder",
    "LagChoice",
    "PolicyRule",
    "RankTest",
    "RestrictionProfile",
    "SamplingExperiment",
    "SpuriousRegression",
    "TrendBands",
    "VecmFit",
    "WealthEffect",
    "adf",
    "box_pierce",
    "common_trends",
    "dickey_fuller_experiment",
    "engle_granger",
    "estimate_policy_rule",
    "estimated_economy",
    "gmm",
    "hall_test",
    "identification",
    "integration_order",
    "johansen",
    "kpss",
    "ljung_box",
    "measures_of_fit",
    "output_gap",
    "partial_out",
    "phillips_perron",
    "policy_rule",
    "regime_step",
    "restriction_profile",
    "sampling_experiment",
    "select_lags",
    "spurious_regression",
    "vecm",
    "wealth_effect",
]
