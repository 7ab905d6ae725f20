"""The exercises of lesson 08."""

from macrolab.data.builtin import us_wealth
from macrolab.econometrics.consumption import wealth_effect
from macrolab.econometrics.random_walks import dickey_fuller_experiment
from macrolab.models.permanent_income import PermanentIncomeModel

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import SAMPLES, dickey_fuller


def _critical_with_trend() -> float:
    return dickey_fuller_experiment(1, 100, "trend").critical_values["5%"]


exercise_table = ChoiceExercise(
    r"""You regress $\Delta x_t$ on a constant, a trend and $x_{t-1}$, with 100 observations. The $t$ ratio on
    $x_{t-1}$ is $-2.5$. What can you say at the 5% level?""",
    options={
        "The series is stationary around a trend.": (
            "The t table would say so, but under a unit root this ratio does not follow the t distribution."
        ),
        "A unit root cannot be rejected, and nor can a root a little below one.": (
            "Yes. The statistic falls short of the critical value, and the test has little power near one."
        ),
        "The series has a unit root.": "That is too strong. How often does the test reject when ρ is really 0.95?",
    },
    answer=lambda: int(_critical_with_trend() < -2.5),
    hint="In step 3, put a constant and a trend in the regression and read the critical value. Then set ρ to 0.95.",
    solution=lambda _: (
        rf"""With a trend the critical value is about ${_critical_with_trend():.1f}$,
        so $-2.5$ does not reject. That is not proof of a unit root: when $\rho = 0.95$ the test rejects in only
        {dickey_fuller_experiment(0.95, 100, "trend").rejections():.0%} of samples."""
    ),
)


def _power_missing(persistence: float, periods: int, deterministic: str) -> str | None:
    power = dickey_fuller_experiment(persistence, periods, deterministic, samples=SAMPLES).rejections()
    if power < 0.5:
        return f"The test sees through this series in only {power:.0%} of the samples. It needs more data."
    return f"That gives {power:.0%}, so a shorter sample would do." if power > 0.6 else None


exercise_power = GoalExercise(
    r"""A stationary series has $\rho = 0.95$. Find a length of sample at which the test rejects a unit root just over
    half the time: in 50% to 60% of samples.""",
    activity=dickey_fuller.only("power", "periods", persistence=0.95),
    shortfall=_power_missing,
    example={"periods": 280},
    hint="A hundred observations are far too few. Watch the orange histogram move past the critical value.",
    solution="""About 280 observations are needed. With quarterly data that is seventy years, for a test that is
    then right as often as a tossed coin.""",
)

_LASTING = PermanentIncomeModel(interest_rate=0.05, income_persistence=0.9)

exercise_rise = NumberExercise(
    r"""A household learns that its income is €1,000 higher this year, and that the gain will fade with $\rho = 0.9$.
    The interest rate is 5%. By how many euros does its consumption rise?""",
    answer=lambda: 1000 * _LASTING.solve().irf("e_income", 1, size=1)["consumption"].iloc[0],
    tolerance=2,
    unit="€",
    mistakes={
        "That is the response to a windfall. This gain returns, a little smaller, every year.": (
            lambda: 1000 * _LASTING.propensity_from_wealth
        ),
        "That is the rise per euro. The gain is €1,000.": lambda: _LASTING.propensity_from_income,
        "That adds up the future gains without discounting them.": (
            lambda: 1000 * _LASTING.interest_rate / (1 - _LASTING.income_persistence)
        ),
    },
    hint=r"A unit of news raises consumption by $r/(1 + r - \rho)$.",
    solution=lambda rise: (
        rf"""$1000 \times 0.05/(1.05 - 0.9) = {rise:.0f}$. The household saves two-thirds of the gain at first. Once the
        gain has faded, the interest on those savings pays for the higher consumption."""
    ),
)


def _share_elasticity() -> float:
    return wealth_effect(us_wealth()).elasticities.loc["shares", "estimate"]


exercise_crash = NumberExercise(
    """Real share prices halve and stay down, while income is unchanged. By how many per cent does US consumption fall
    in the long run? Use the Johansen estimate with two lags, on the whole of the built-in data.""",
    answer=lambda: 100 * (1 - 0.5 ** _share_elasticity()),
    tolerance=0.15,
    unit="%",
    mistakes={
        "That multiplies the elasticity by 50%, which works only for small changes. By how much does the log fall?": (
            lambda: 50 * _share_elasticity()
        ),
    },
    hint=r"The relation is in logs, and halving a price changes its log by $\ln 0.5 = -0.69$.",
    solution=lambda fall: (
        rf"""The elasticity is {_share_elasticity():.3f}, and
        $1 - 0.5^{{{_share_elasticity():.3f}}}$ is {fall:.1f}%. The elasticity is small,
        but share prices move so much that a crash still matters: this is more than a year's normal growth."""
    ),
)
