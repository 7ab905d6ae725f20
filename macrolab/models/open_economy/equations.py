"""The structural equations as linear forms. The reduction, the grids and the paths are all solved from them.

`economy` is a model, or any object with the same attributes holding arrays. Expectations are formed one period
earlier, and outcomes miss them by errors δ: π = π^e − δπ, h = h^e − δh, ε = ε^e − δε and r = r^e + δπ.
"""

from typing import Any

from .forms import Form


def phillips(economy: Any, inflation: Form, output_gap: Form) -> Form:
    """π^e_{t+1} = π_t + χ·h_t"""
    return inflation + economy.phillips_slope * output_gap


def imported_inflation(economy: Any, expected_depreciation: Form) -> Form:
    """What the open economy adds to the Phillips curve: λ/(1 − λ)·(ε^e_{t+1} − ε_t)"""
    return pass_through(economy) * expected_depreciation


def closed_demand(economy: Any, expected_rate: Form) -> Form:
    """h^e_{t+1} = −ξ·(r^e_{t+1} − r*)"""
    return -economy.rate_sensitivity * (expected_rate - economy.neutral_rate)


def open_demand(economy: Any, expected_rate: Form, exchange_rate: Form) -> Form:
    """h^e_{t+1} = −ξ·r^e_{t+1} + ω·ε_t + η*"""
    return -economy.rate_sensitivity * expected_rate + economy.exchange_sensitivity * exchange_rate + demand(economy)


def taylor(economy: Any, expected_inflation: Form, expected_gap: Form) -> Form:
    """r^e_{t+1} − r* = μ·(π^e_{t+1} − π*) + ν·h^e_{t+1}"""
    inflation_gap = expected_inflation - economy.inflation_target
    return economy.inflation_response * inflation_gap + economy.output_response * expected_gap


def carry_return(exchange_rate: Form, next_exchange_rate: Form, rate: Form, foreign_rate: Form) -> Form:
    """ε_t − ε_{t+1} + r_{t+1} − r^f_{t+1}. The position α_t is its expectation times 2/σ²."""
    return exchange_rate - next_exchange_rate + rate - foreign_rate


def trade_and_depreciation(economy: Any, exchange_rate: Form, last_exchange_rate: Form) -> Form:
    """ε_t − ε_{t−1} + b·ε_{t−1}. Payments balance when this, a·(α_t − α_{t−1}) and c_{t+1} sum to zero."""
    return exchange_rate - last_exchange_rate + economy.trade_response * last_exchange_rate


def private_flow(economy: Any) -> Any:
    """b·λp·θ + c·κ: the flow c_t when the bank stays out of the market."""
    return economy.trade_response * commodity_boom(economy) + economy.flow_impact * economy.direct_investment


def demand(economy: Any) -> Any:
    """η* = ω·λp·θ + ζ·γ + η"""
    fiscal = economy.fiscal_multiplier * economy.primary_deficit
    return economy.exchange_sensitivity * commodity_boom(economy) + fiscal + economy.autonomous_demand


def commodity_boom(economy: Any) -> Any:
    """λp·θ"""
    return economy.commodity_weight * economy.commodity_price


def pass_through(economy: Any) -> Any:
    """λ/(1 − λ)"""
    return economy.tradable_share / (1 - economy.tradable_share)


def neutral_rate(economy: Any, exchange_rate: Any) -> Any:
    """r* = (ω·ε* + η*)/ξ: the real rate that closes the output gap."""
    return (economy.exchange_sensitivity * exchange_rate + demand(economy)) / economy.rate_sensitivity


def steady_intervention(economy: Any, exchange_rate: Any) -> Any:
    """ι* = (c* − b·λp·θ)/c − κ, with c* = −b·ε*: the sale of foreign currency that holds ε* in place."""
    return (-economy.trade_response * exchange_rate - private_flow(economy)) / economy.flow_impact + 0.0


def debt_sides(economy: Any, exchange_factor: Any, real_rate: Any, intervention: Any) -> tuple[Any, Any]:
    """Both sides of r* + π* ≤ (B/D + 1)·(g* + π*) − (−ι*·exp(ε*) + γ)/(D/Y), given exp(ε*), r* and ι*."""
    nominal_growth = economy.real_growth + economy.inflation_target
    borrowing = -intervention * exchange_factor + economy.primary_deficit
    ceiling = (economy.base_money / economy.public_debt + 1) * nominal_growth - borrowing / economy.public_debt
    return real_rate + economy.inflation_target, ceiling
