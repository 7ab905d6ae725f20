"""Should a central bank lean against asset prices?"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from macrolab.checks import one_of
from macrolab.parameters import parameter
from macrolab.solver.model_class import LinearModelClass


def _persistence(symbol: str, what: str) -> Any:
    return parameter(0.5, symbol, f"persistence of {what}", valid="[-1, 1]", slider=(0, 0.95), step=0.05)


def _size(default: float, symbol: str, what: str) -> Any:
    return parameter(default, symbol, f"standard deviation of {what}", valid="[0, 1e100]", slider=(0, 0.5), step=0.01)


@dataclass(frozen=True, kw_only=True, repr=False)
class AssetPriceModel(LinearModelClass):
    """The output gap y, inflation π, the asset-price gap a and the policy rate i, all as deviations:

        y = βy·y(+1) − βr·(i − π(+1)) + βa·a(−1) + demand
        π = αy·y + μπ·π(+1) + (1 − μπ)·π(−1) + cost
        a = μa·a(+1) − γr·(i − π(+1)) + (1 − μa)·y(+1) + bubble
        i = ρ·i(−1) + δπ·π(+1) + δy·y(+1) + δa·a(−1) + e_policy

    The disturbances demand, cost and bubble are AR(1). The default values are illustrative.

    >>> AssetPriceModel().solve().std()[["y", "pi", "a", "i"]].round(3).tolist()
    [0.199, 0.187, 0.261, 0.243]
    >>> AssetPriceModel(inflation_response=0.1).determinacy().verdict
    'multiple'
    """

    forward_output: float = parameter(
        1, "β_y", "weight on expected output", valid="[0, inf)", slider=(0.5, 1), step=0.01
    )
    rate_sensitivity: float = parameter(0.05, "β_r", "effect of the real rate on demand", slider=(0.01, 1), step=0.01)
    wealth_effect: float = parameter(0.1, "β_a", "effect of asset prices on demand", slider=(0, 0.8), step=0.01)
    phillips_slope: float = parameter(0.2, "α_y", "slope of the Phillips curve", slider=(0.01, 0.6), step=0.01)
    forward_inflation: float = parameter(
        0.5, "μ_π", "weight on expected inflation", valid="[0, 1]", slider=(0, 1), step=0.01
    )
    forward_assets: float = parameter(
        0.5, "μ_a", "weight on expected asset prices", valid="[0, 1]", slider=(0, 0.95), step=0.01
    )
    asset_rate_sensitivity: float = parameter(
        0.2, "γ_r", "effect of the real rate on asset prices", slider=(0, 1), step=0.01
    )
    smoothing: float = parameter(0.85, "ρ", "interest-rate smoothing", valid="[0, 1)", slider=(0, 0.99), step=0.01)
    inflation_response: float = parameter(0.5, "δ_π", "response to expected inflation", slider=(0, 2), step=0.01)
    output_response: float = parameter(0.1, "δ_y", "response to expected output", slider=(0, 1), step=0.01)
    asset_response: float = parameter(0.05, "δ_a", "response to asset prices", slider=(0, 0.5), step=0.01)
    demand_persistence: float = _persistence("ρ_d", "demand shocks")
    cost_persistence: float = _persistence("ρ_c", "cost shocks")
    bubble_persistence: float = _persistence("ρ_b", "bubbles")
    demand_std: float = _size(0.1, "σ_d", "demand shocks")
    cost_std: float = _size(0.03, "σ_c", "cost shocks")
    asset_std: float = _size(0.15, "σ_a", "asset-price shocks")
    policy_std: float = _size(0.1, "σ_i", "policy shocks")
    efficient_markets: bool = parameter(False, "", "efficient markets: no asset-price shocks")
    shock_correlation: float = parameter(
        0, "r", "correlation of demand and asset-price shocks", valid="[-1, 1]", slider=(-1, 1), step=0.05
    )

    equations: ClassVar[str] = """
        y = forward_output*y(+1) - rate_sensitivity*(i - pi(+1)) + wealth_effect*a(-1) + demand
        pi = phillips_slope*y + forward_inflation*pi(+1) + (1 - forward_inflation)*pi(-1) + cost
        a = forward_assets*a(+1) - asset_rate_sensitivity*(i - pi(+1)) + (1 - forward_assets)*y(+1) + bubble
        i = smoothing*i(-1) + inflation_response*pi(+1) + output_response*y(+1) + asset_response*a(-1) + e_policy
        demand = demand_persistence*demand(-1) + e_demand
        cost = cost_persistence*cost(-1) + e_cost
        bubble = bubble_persistence*bubble(-1) + e_asset
    """
    variable_labels: ClassVar[Mapping[str, str]] = {
        "y": "output gap",
        "pi": "inflation",
        "a": "asset prices",
        "i": "policy rate",
        "demand": "demand disturbance",
        "cost": "cost disturbance",
        "bubble": "bubble",
    }
    shock_labels: ClassVar[Mapping[str, str]] = {
        "e_demand": "demand shock",
        "e_cost": "cost shock",
        "e_asset": "asset-price shock",
        "e_policy": "policy shock",
    }
    shock_sizes: ClassVar[Mapping[str, float | str]] = {
        "e_demand": "demand_std",
        "e_cost": "cost_std",
        "e_asset": "asset_std*(1 - efficient_markets)",
        "e_policy": "policy_std",
    }
    shock_correlations: ClassVar[Mapping[tuple[str, str], float | str]] = {("e_demand", "e_asset"): "shock_correlation"}
    scenarios: ClassVar[Mapping[str, Mapping[str, float]]] = {
        "base": {"wealth_effect": 0.1, "asset_response": 0.05},
        "wealth effect only": {"wealth_effect": 0.5, "asset_response": 0.0},
        "leaning only": {"wealth_effect": 0.0, "asset_response": 0.2},
        "neither": {"wealth_effect": 0.0, "asset_response": 0.0},
        "both": {"wealth_effect": 0.5, "asset_response": 0.2},
    }

    @classmethod
    def scenario(cls, name: str) -> Self:
        """One of the five `scenarios`, which cross a wealth effect with leaning against asset prices."""
        return cls().replace(**cls.scenarios[one_of("scenario", name, cls.scenarios)])

    @property
    def long_run_inflation_response(self) -> float:
        """δπ/(1 − ρ): how far the rate rises in the end if inflation stays one point higher."""
        return self.inflation_response / (1 - self.smoothing)
