"""The exercises of lesson 04."""

from typing import Any

import numpy as np

from macrolab.models.carry_trade import CarryTrade
from macrolab.models.premium import marginal_risk_aversion, risk_premium

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import MARKET, stop

exercise_premium = NumberExercise(
    r"""An investor has relative risk aversion $\gamma = 6$ over wealth. The return on a currency is normal, with a
    standard deviation of 12%. What premium does she ask, in percentage points?""",
    answer=lambda: 100 * risk_premium(0.12, 5),
    tolerance=0.05,
    unit="points",
    mistakes={
        r"That uses $\gamma$. Over the log return, her aversion is $\alpha = \gamma - 1$.": (
            lambda: 100 * risk_premium(0.12, 6)
        ),
        "That is twice too much. The formula has a half in it.": lambda: 200 * risk_premium(0.12, 5),
        "That is the premium as a fraction. Multiply by 100 for percentage points.": lambda: risk_premium(0.12, 5),
    },
    hint=r"Find $\alpha$ first, and write 12% as 0.12 before you square it.",
    solution=lambda premium: (
        rf"""$\alpha = 6 - 1 = 5$, so $\rho = 5 \times 0.12^2/2 = {premium / 100:.3f}$, or {premium:.1f} points. She
        would refuse the 2 points that the market of step 4 pays."""
    ),
)

_BETS = {
    "A normal return.": (("normal",), "Its tails are endless, but they are thin and they are symmetric."),
    "A coin toss between two outcomes.": (("bernoulli", 0.5), "Its worst loss is only one standard deviation."),
    "A small gain in nine years out of ten, and a crash in the tenth.": (
        ("bernoulli", 0.1),
        "Yes. The variance is all on the side where utility is steepest.",
    ),
    "A small loss in nine years out of ten, and a windfall in the tenth.": (
        ("bernoulli", 0.9),
        "That is a lottery ticket. Its variance lies on the side that she fears least.",
    ),
}

exercise_shape = ChoiceExercise(
    r"""Four bets have the same mean, and the same standard deviation of 10%. For which does an investor with
    $\alpha = 4$ ask the largest premium?""",
    options={bet: reply for bet, (_, reply) in _BETS.items()},
    answer=lambda: max(_BETS, key=lambda bet: risk_premium(0.1, 4, *_BETS[bet][0])),
    hint=r"In step 3, move the chance of the bad outcome from 0.1 to 0.9.",
    solution=lambda _: (
        f"""In the order given, she asks
        {", ".join(f"{100 * risk_premium(0.1, 4, *shape):.2f}" for shape, _ in _BETS.values())} points. Variance counts
        a gain and a loss alike. Concave utility does not."""
    ),
)

_EVEN = CarryTrade(domestic_rate=0.08, expected_depreciation=0.03, carry_capital=10)

exercise_outflow = NumberExercise(
    r"""The domestic real rate is 8%, the foreign rate 2%, and expected depreciation 3%. Returns are normal, and capital
    is spread evenly, with $a = 10$ billion for each unit of $\alpha$. Volatility doubles from 10% to 20%. How many
    billions leave?""",
    answer=lambda: -_EVEN.inflow(volatility=0.2),
    tolerance=0.5,
    unit="billion",
    mistakes={
        "That is half of the capital. The premium asked depends on the square of volatility.": (
            lambda: _EVEN.capital / 2
        ),
        "That is what stays. How much was there before?": lambda: _EVEN.replace(volatility=0.2).capital,
        "That forgets expected depreciation, which comes off the market premium.": (
            lambda: -_EVEN.replace(expected_depreciation=0).inflow(volatility=0.2)
        ),
    },
    hint=r"Find the market premium $m$, then $\alpha_t = 2m/\sigma^2$ before and after.",
    solution=lambda outflow: (
        rf"""$m = 0.08 - 0.02 - 0.03 = 0.03$. The marginal investor goes from $\alpha =
        {marginal_risk_aversion(0.1, 0.03):g}$ to ${marginal_risk_aversion(0.2, 0.03):g}$, and 10 billion leaves for
        each unit of the difference: {outflow:.0f} billion. Doubling volatility drives out three quarters of the
        capital."""
    ),
)


def _later_inflows() -> int:
    inflows = MARKET.flows(domestic_rate=[0.06] * 3)["inflow"]
    return 1 - int(np.sign(inflows.iloc[-1]))


exercise_deficit = ChoiceExercise(
    """A country needs new foreign money every year to pay for a trade deficit. It raises its interest rate by one
    point, for good, and capital flows in. If nothing else changes, what happens in the following years?""",
    options={
        "Capital keeps arriving, because the rate is still high.": (
            "The high rate keeps those who came. But is there anybody new whom it persuades?"
        ),
        "The inflow stops, but the capital stays.": "Yes. The rate sets the stock, and its change the flow.",
        "The capital leaves again.": "Why would it? The terms on which it came still hold.",
    },
    answer=_later_inflows,
    hint="Try “A lasting rate rise” in step 5, and compare the last two charts.",
    solution="""The marginal investor moves once, so capital arrives once. To draw the same inflow every year the
    country would have to raise its rate again and again. The carry trade cannot pay for a lasting deficit.""",
)


def _capital_moved(**settings: Any) -> str | None:
    inflow = stop(**settings).value
    if abs(inflow) < 1:
        return None
    if inflow < 0:
        return f"{-inflow:.1f} billion still leaves in year 3. The rate must rise further."
    return f"Now {inflow:.1f} billion arrives in year 3: the country is paying more than it needs to."


exercise_defence = GoalExercise(
    """You run the central bank. In year 3 volatility jumps from 10% to 18%. Change the interest rate so that less than
    one billion moves, in or out, in that year.""",
    activity=stop.only("defence", "rate_change", volatility_change=0.08),
    shortfall=_capital_moved,
    example={"rate_change": 0.045},
    hint=r"Nobody moves if the marginal investor stays the same, so keep $2m/\sigma^2$ at 4.",
    solution=lambda _: (
        rf"""The investor with $\alpha = 4$ now asks $4 \times 0.18^2/2$, which is {100 * risk_premium(0.18, 4):.2f}
        points instead of 2. So the rate must rise by about 4.5 points, almost doubling, merely to keep the capital that
        the country already had."""
    ),
)
