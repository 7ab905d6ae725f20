"""The exercises."""

from macrolab.econometrics.regression import (
    GMMFit,
    SamplingExperiment,
    gmm,
    sampling_experiment,
)
from macrolab.econometrics.regression.economy import EQUATIONS
from macrolab.models.asset_prices import AssetPriceModel
from macrolab.solver.linear_model import LinearModel

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .simulated import CURVE, RULE, STRICT, aged, growing_experiment, instruments

exercise_long_run = NumberExercise(
    r"""For the euro area, a rule has been estimated with $\rho = 0.861$ and $\delta_\pi = 0.573$. By how many points
    does the rate rise in the end, if expected inflation rises by one point and stays there?""",
    answer=lambda: _rate_after_lasting_inflation(periods=400),
    tolerance=0.02,
    mistakes={
        "That is the first quarter's move. Next quarter the bank starts from a higher rate, and moves again.": (
            lambda: _rate_after_lasting_inflation(periods=1)
        ),
        "That is the rise in the real rate. The question asks for the nominal rate.": (
            lambda: _rate_after_lasting_inflation(periods=400) - 1
        ),
    },
    hint=r"In the end the rate stops changing, so $i_t = i_{t-1}$.",
    solution=lambda response: (
        rf"""At rest $i = \rho i + \delta_\pi$, so $i = 0.573/(1 - 0.861) = {response:.2f}$. The short-run coefficient
        is well below one, yet the rule meets the Taylor principle with room to spare."""
    ),
)


def _rate_after_lasting_inflation(periods: int) -> float:
    bank = LinearModel("i = 0.861*i(-1) + 0.573*pi; pi = pi(-1) + e", shocks={"e": 1})
    return bank.solve().irf("e", periods)["i"].iloc[-1]


def _fitted_curve() -> GMMFit:
    return gmm(EQUATIONS["pi"], AssetPriceModel().solve().simulate(200, seed=1), {"y": 3, "pi": 3})


exercise_degrees = NumberExercise(
    r"""You estimate the Phillips curve of step 6, with its intercept, and use three lags each of $y$ and $\pi$ as
    instruments. How many degrees of freedom does $J$ have?""",
    answer=lambda: _fitted_curve().j_df,
    tolerance=0,
    mistakes={
        "One short. The constant is an instrument too, and the two weights on inflation are one coefficient.": (
            lambda: _fitted_curve().j_df - 1
        ),
        "That counts all the instruments. Some are used up in estimating the coefficients.": (
            lambda: len(_fitted_curve().instruments)
        ),
    },
    hint="Count the instruments, then the coefficients that are free to vary. You can check by typing it in step 6.",
    solution=lambda spare: (
        rf"""There are seven instruments: six lags and the constant. There are three coefficients: the intercept,
        $\alpha_y$ and $\mu_\pi$. That leaves {spare:.0f} conditions for $J$ to test."""
    ),
)


def _short_invalid_samples() -> SamplingExperiment:
    return sampling_experiment(AssetPriceModel(), CURVE, dict.fromkeys(("y", "pi", "a", "i"), 2), periods=100)


exercise_passing = ChoiceExercise(
    """A paper estimates a Phillips curve on 25 years of quarterly data, and reports that $J$ does not reject. How much
    does that say about its instruments?""",
    options={
        "A good deal: invalid instruments would nearly always have been caught.": (
            "They would in a very long sample. Try 100 quarters with persistent costs in step 3."
        ),
        "Little: in so short a sample, invalid instruments usually pass too.": (
            "Yes. The case for an instrument has to come from economics, since the test has so little power."
        ),
        "It shows that they are strong.": "Strength is a different question, and the first-stage F answers it.",
    },
    answer=lambda: int(_short_invalid_samples().j_rejections < 0.5),
    hint="Use the last preset in step 3, where you know that the instruments are invalid.",
    solution=lambda _: (
        """With a cost persistence of 0.5 the instruments are invalid, and GMM understates the slope by a third or more.
        Yet with 100 quarters $J$ lets most of those samples through."""
    ),
)


def _not_yet_precise(periods: int, age: int) -> str | None:
    *_, (experiment, _) = growing_experiment(STRICT, RULE, aged(age), periods)
    low, high = experiment.table.loc["delta", ["GMM 5%", "GMM 95%"]]
    return None if high - low < 0.25 else f"The range from {low:z.2f} to {high:.2f} is still {high - low:.2f} wide."


exercise_precision = GoalExercise(
    """Data are published late, so the freshest instruments that you trust are two quarters old. Find a sample long
    enough for nine GMM estimates in ten to lie in a range less than 0.25 wide.""",
    activity=instruments.only("precision", "periods", age=2),
    shortfall=_not_yet_precise,
    example={"periods": 550},
    hint="With fresh instruments about 200 quarters are enough. Expect to need far more.",
    solution="""It takes about 550 quarters, well over a century. One quarter of staleness cuts the first-stage $F$
    to about a third, and it takes nearly three times the data to make that up.""",
)
