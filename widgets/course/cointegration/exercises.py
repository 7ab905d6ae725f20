"""The exercises of lesson 09."""

from typing import Any

from macrolab.data.builtin import denmark
from macrolab.econometrics.cointegration import ErrorCorrection, VecmFit, identification, vecm
from macrolab.econometrics.cointegration.identifying import NOT_IDENTIFIED

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .curves import CURVES, price_response
from .market import restricted_market, restricting

_KNOWN_SUPPLY = ["beta[1, x] = 1", "beta[1, y] = 1", "beta[1, z] = -0.6", "beta[1, w] = 0"]


def _df(restrictions: str, rank: int = 2) -> int:
    return identification(["x", "y", "z", "w"], rank, restrictions).df


def _not_yet_identified(**settings: Any) -> str | None:
    fit, market = restricted_market(**settings)
    for which, name in enumerate(CURVES):
        if fit.identification.vectors.iloc[which] == NOT_IDENTIFIED:
            return f"The {name} curve is not identified yet: the other vector can still be mixed into it."
    if fit.df:
        return f"Both are identified, but you have assumed more than you need: df = {fit.df}. Remove a restriction."
    for which, name in enumerate(CURVES):
        found, truth = (price_response(beta[:, which]) for beta in (fit.estimates.beta, market.beta.to_numpy()))
        if not abs(found - truth) < 0.1:
            return f"Both vectors are unique and the fit is as good as ever, but yours is not the true {name} curve."
    return None


exercise_identify = GoalExercise(
    r"""In this market buyers can use the raw material in place of the good, so $x$ belongs in demand. A survey has
    measured that effect: $m = 0.5$. Sellers still ignore quality. Identify both true curves, with nothing left to
    test.""",
    activity=restricting.only("survey", "ticked", "typed", substitution=0.5),
    shortfall=_not_yet_identified,
    example={"ticked": ("1w",), "typed": "beta[2, x] = -0.5*beta[2, y]"},
    hint=r"""A restriction need not be a zero. Move every term of demand to the left: what is the coefficient on $x$,
    relative to that on $y$?""",
    solution=r"""Tick $\beta_{1w} = 0$ for supply. Demand reads $y + dz - qw - 0.5x$, so type
    beta[2, x] = -0.5*beta[2, y]. Any supply mixed into vector 2 would upset that ratio, so it identifies. Ticking
    $\beta_{2x} = 0$ also identifies a vector and fits just as well, but that vector is a blend of the two curves.""",
)


def _not_only_testable(**settings: Any) -> str | None:
    fit, _ = restricted_market(**settings)
    if not fit.df:
        return "There is nothing to test yet: some mixture of the two vectors obeys all that you have asked."
    if (fit.identification.vectors != NOT_IDENTIFIED).any():
        return "That is testable, but it also identifies a curve. Treat the two vectors alike."
    if not fit.converged or (fit.pvalue or 0) < 0.05:
        return "Testable, and it identifies nothing. But the data reject it: find one that is true of this market."
    return None


exercise_testable = GoalExercise(
    """Now the reverse. Impose something that can be tested, that the data do not reject, and that identifies neither
    curve.""",
    activity=restricting.only("reverse", "ticked", "typed"),
    shortfall=_not_only_testable,
    example={"typed": "alpha[1, x] = 0; alpha[2, x] = 0"},
    hint="Say the same thing of both vectors. Which variables follow their own random walk, whatever the gaps?",
    solution=r"""Type alpha[1, x] = 0; alpha[2, x] = 0, or the same for $w$. The raw material's price responds to
    neither gap: it is weakly exogenous. What responds to neither gap responds to no mixture of them, so mixing can
    neither bring this about nor break it. The first makes it testable, with df = 2. The second is why it identifies
    nothing.""",
)

exercise_counting = NumberExercise(
    r"""An engineer hands you the whole supply curve, $\beta_1 = (1, 1, -0.6, 0)$, and says nothing about demand. The
    rank is 2. How many degrees of freedom has the test of her four equations?""",
    answer=lambda: _df("; ".join(_KNOWN_SUPPLY)),
    tolerance=0,
    mistakes={
        "That counts the equations. Some of them could be met for free, by rescaling and mixing.": (
            lambda: len(_KNOWN_SUPPLY)
        ),
        "That would be right with a single relation. Here vector 2 can be mixed in as well.": (
            lambda: _df("; ".join(_KNOWN_SUPPLY), rank=1)
        ),
        "Four numbers are free in a mixture, but two of them change only vector 2, and are of no help here.": (
            lambda: len(_KNOWN_SUPPLY) - 2**2
        ),
    },
    hint="Vector 1 can be any amount of one estimated vector plus any amount of the other. How many numbers is that?",
    solution=lambda df: (
        f"""Two amounts can be chosen freely, so two of her four equations can be met whatever the data. The other
        {df:.0f} are claims about the world, and df = {df:.0f}."""
    ),
)

exercise_colleague = ChoiceExercise(
    r"""A colleague imposes $\beta_{1w} = 0$ and $\beta_{2x} = 0$, and writes: “The likelihood does not fall at all, so
    the data strongly support my two exclusions.” What do you reply?""",
    options={
        "Agreed: no restriction could do better than LR = 0.": (
            "A test is passed only if it could have been failed. Could any data have made this likelihood fall?"
        ),
        "It would not have fallen whatever the truth. The exclusions need an economic argument.": (
            "Yes. They pick one basis among many that fit equally well, so the data have no say."
        ),
        "The sample is too short. With more data a false exclusion would be rejected.": (
            "Try it in step 4: make the first assumption false, and raise T under “More settings”."
        ),
    },
    answer=lambda: 0 if _df("beta[1, w] = 0; beta[2, x] = 0") else 1,
    hint="Tick the two restrictions in step 3, and read df.",
    solution="""With two vectors, one zero in each can always be arranged by mixing. So df = 0, and LR is zero in every
    sample of every length. The exclusions identify both curves, and for that very purpose they use up all their
    content.""",
)


def _speed_for(factor: float) -> float:
    """The α₂ that gives this factor when α₁ = −0.4. The factor is linear in α₂."""
    at_zero, at_one = (ErrorCorrection(alpha_x=-0.4, alpha_y=speed).factor for speed in (0, 1))
    return (factor - at_zero) / (at_one - at_zero)


exercise_speed = NumberExercise(
    r"""The gap is $x - 0.5y$, and $\alpha_1 = -0.4$. Which $\alpha_2$ closes any gap in exactly one period?""",
    answer=lambda: _speed_for(0),
    tolerance=0.02,
    mistakes={
        "There the gap changes sign each period and keeps its size. You want a factor of 0, not −1.": (
            lambda: _speed_for(-1)
        ),
        "That is the share of the gap left for y to close. But y enters the gap with a weight of only one half.": (
            lambda: ErrorCorrection(alpha_x=-0.4).factor
        ),
    },
    hint=r"Set $1 + \alpha_1\beta_1 + \alpha_2\beta_2$ to zero.",
    solution=lambda speed: (
        rf"""$1 - 0.4 - 0.5\alpha_2 = 0$ gives $\alpha_2 = {speed:.1f}$. It is positive, because a positive gap means
        that $y$ is too low."""
    ),
)


def _without_deposit_rate() -> VecmFit:
    return vecm(denmark(), 1, 2, "restricted constant", seasonal=True).restrict("beta[1, ide] = 0")


exercise_deposits = NumberExercise(
    """Does Danish money demand need the deposit rate at all? In step 6, with the Danish data and the starting settings,
    test that it is absent from the relation, and nothing else. What is the p-value?""",
    answer=lambda: _without_deposit_rate().pvalue or 0.0,
    tolerance=0.003,
    mistakes={"That is the LR statistic. The p-value stands beside it.": lambda: _without_deposit_rate().lr},
    hint="Choose “Unrestricted”, and type beta[1, ide] = 0.",
    solution=lambda pvalue: (
        f"""LR = {_without_deposit_rate().lr:.2f} with df = 1, so p = {pvalue:.3f}. A single zero could not be tested in
        the market, but here the rank is 1: there is no second vector to mix in, so the zero is a claim about the
        data."""
    ),
)
