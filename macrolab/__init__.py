"""Learn macroeconomics by moving the model."""

import importlib
from typing import TYPE_CHECKING, Any

from .errors import MacrolabError
from .solver import (
    Determinacy,
    DeterminacyError,
    LinearModel,
    LinearModelClass,
    Solution,
    StateSpace,
    solve_klein,
)

if TYPE_CHECKING:
    from .data import read_series
    from .solver.dynare import parse_model, read_mod

__version__ = "0.1.0"
__all__ = [
    "Determinacy",
    "DeterminacyError",
    "LinearModel",
    "LinearModelClass",
    "MacrolabError",
    "Solution",
    "StateSpace",
    "parse_model",
    "read_mod",
    "read_series",
    "solve_klein",
]


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext macrolab` adds the `%%model` magic."""
    importlib.import_module("macrolab.widgets.magic").load_ipython_extension(shell)


def __getattr__(name: str) -> Any:
    # These load on first use, which keeps `import macrolab` quick.
    if name == "read_series":
        return importlib.import_module("macrolab.data").read_series
    if name in ("parse_model", "read_mod"):
        return getattr(importlib.import_module("macrolab.solver.dynare"), name)
    if name in ("charts", "data", "econometrics", "models", "widgets"):
        return importlib.import_module(f"macrolab.{name}")
    raise AttributeError(f"module 'macrolab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
