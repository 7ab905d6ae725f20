"""The course's models: one small class each, on the shared solver."""

from .asset_prices import AssetPriceModel
from .calvo import calvo_coefficients
from .carry_trade import CarryTrade
from .indexation import IndexationModel
from .naibu import NaibuModel
from .open_economy import ClosedEconomy, OpenEconomy, root_census
from .permanent_income import PermanentIncomeModel
from .premium import marginal_risk_aversion, risk_premium

__all__ = [
    "AssetPriceModel",
    "CarryTrade",
    "ClosedEconomy",
    "IndexationModel",
    "NaibuModel",
    "OpenEconomy",
    "PermanentIncomeModel",
    "calvo_coefficients",
    "marginal_risk_aversion",
    "risk_premium",
    "root_census",
]
