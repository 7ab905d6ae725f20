"""Unit roots, cointegration, common trends and GMM."""

from typing import Any

from macrolab._exports import find


def __getattr__(name: str) -> Any:
    return find(__name__, name)
