"""Vectors of the simulated market, read as curves in price and quantity."""

import dataclasses
from functools import lru_cache
from typing import Any

import numpy as np

from macrolab.charts import Chart, Line, Mark
from macrolab.data.market import Market
from macrolab.econometrics.cointegration import VecmFit, vecm
from macrolab.econometrics.cointegration.identifying import NOT_IDENTIFIED

CURVES = ("supply", "demand")
COLORS = ("green", "purple")
PERIODS, SEED = 200, 1
_WINDOW = (-3, 3)
_QUANTITY, _PRICE = 1, 2


@lru_cache(maxsize=64)
def market_fit(market: Market, periods: int = PERIODS, seed: int = SEED) -> VecmFit:
    return vecm(market.simulate(periods, seed).data, rank=2, lags=1, deterministic="none")


def responses(vectors: np.ndarray) -> np.ndarray:
    """Vectors solved for the quantity: its response to x, z and w. NaN where the quantity is absent."""
    quantity = np.where(np.abs(vectors[_QUANTITY]) > 1e-9 * np.abs(vectors).max(axis=0), vectors[_QUANTITY], np.nan)
    return -np.delete(vectors, _QUANTITY, axis=0) / quantity + 0.0


def price_response(vector: np.ndarray) -> float:
    return float(responses(vector)[1])


def curve(vector: np.ndarray, label: str, **style: Any) -> Line:
    """The quantities and prices that a vector allows while x and w are zero."""
    direction = np.array([-vector[_PRICE], vector[_QUANTITY]])
    quantity, price = np.outer(direction * _WINDOW[1] / (np.abs(direction).max() or np.nan), [-1, 1])
    return Line(quantity, price, label, **style)


def diagram(title: str, marks: list[Mark]) -> Chart:
    return Chart(title, marks, x_label="quantity, y", y_label="price, z", x_range=_WINDOW, y_range=_WINDOW)


def estimated_curve(fit: VecmFit, market: Market, which: int) -> Chart:
    """One vector beside the truth; where it is not identified, a fan of mixtures that fit as well."""
    beta, color = fit.estimates.beta, COLORS[which]
    marks: list[Mark] = [curve(beta[:, which], "estimate", color=color, width=1.8)]
    description = f"The estimated {CURVES[which]} curve is one line, drawn beside the true one."
    if fit.identification.vectors.iloc[which] == NOT_IDENTIFIED:
        angles = (np.arange(12) + 0.5) * np.pi / 12
        mixtures = beta @ np.linalg.pinv(beta[[_QUANTITY, _PRICE]]) @ [np.cos(angles), np.sin(angles)]
        ends = [curve(each, "") for each in mixtures.T]
        quantity, price = (np.ravel([[*getattr(each, axis), np.nan] for each in ends]) for axis in "xy")
        marks = [Line(quantity, price, "all fit equally well", color=color, width=0.7, opacity=0.55)]
        description = f"The {CURVES[which]} curve is not identified: a fan of lines fits the data equally well."
    marks.append(curve(market.beta.to_numpy()[:, which], "truth", color="truth", dash=True))
    return dataclasses.replace(diagram(f"Vector {which + 1}: {CURVES[which]}", marks), description=description)
