"""Least squares with Newey–West standard errors, and the preparation that it shares with GMM."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macrolab.checks import whole_number
from macrolab.errors import MacrolabError, shorten

from ..sample import dependent_column
from .design import Design, Equation, reach
from .fit import EquationFit

WIDEST_WINDOW = 200
_EXACT_FIT = 1e-11


def checked_bandwidth(bandwidth: object, equation: Equation, nobs: int) -> int:
    """The Newey–West window: by default 4·(T/100)^(2/9), and at least the longest lead, whose errors overlap."""
    if bandwidth is None:
        return min(max(int(4 * (nobs / 100) ** (2 / 9)), reach(equation.terms)[1]), nobs - 2)
    return whole_number("bandwidth", bandwidth, 0, min(nobs - 2, WIDEST_WINDOW))


@dataclass(frozen=True, eq=False)
class Standardised:
    """The same regression with orthonormal regressors and errors of size one, so that no unit or level can upset a
    library's matrix inverses. A coefficient here is b, where θ = `origin` + `basis`·b.
    """

    target: np.ndarray
    regressors: np.ndarray
    origin: np.ndarray
    basis: np.ndarray

    def labelled(self, estimates: Any, covariance: Any, names: tuple[str, ...]) -> dict[str, Any]:
        """The `coefficients` and `covariance` of a fit, in the user's units."""
        index = pd.Index(names)
        return {
            "coefficients": pd.Series(self.origin + self.basis @ np.asarray(estimates), index, name="estimate"),
            "covariance": pd.DataFrame(self.basis @ np.asarray(covariance) @ self.basis.T, index, index),
        }


def standardised(design: Design) -> Standardised:
    """Refuses coefficients that cannot be told apart, and an equation that holds exactly."""
    equation, target = design.equation, design.target
    orthonormal, factor = np.linalg.qr(design.regressors)
    if found := dependent_column(factor):
        raise _indistinguishable(equation, *found)
    explained = orthonormal.T @ target
    errors = target - orthonormal @ explained
    size = float(np.linalg.norm(errors))
    actual = design.values @ equation.left
    if size <= _EXACT_FIT * max(np.linalg.norm(target), np.linalg.norm(actual)) or not np.ptp(actual):
        raise MacrolabError(
            "The equation fits the data exactly, or its left side never moves, so there is no error to estimate from. "
            "Check that the explained variable varies, and that it does not also stand on the right."
        )
    root, inverse = np.sqrt(len(target)), np.linalg.inv(factor)
    return Standardised(root * errors / size, root * orthonormal, inverse @ explained, size * inverse)


def _indistinguishable(equation: Equation, position: int, others: list[int]) -> MacrolabError:
    name, multiplies = shorten(equation.coefficients[position]), equation.regressor_names()
    if not others:
        return MacrolabError(f"'{name}' cannot be estimated: what it multiplies is always zero. Leave it out.")
    partners = ", ".join(f"'{shorten(equation.coefficients[other])}'" for other in others)
    if all(multiplies[each] == "const" for each in (position, *others)):
        return MacrolabError(
            f"{partners} and '{name}' are not columns of the data, so each is read as an intercept, and an equation "
            "can have only one. Leave out the error term, and check the spelling of the variables."
        )
    return MacrolabError(
        f"'{name}' cannot be told apart from {partners}: what they multiply is collinear. Leave one of them out."
    )


def least_squares(design: Design, bandwidth: object = None) -> EquationFit:
    """θ = (X′X)⁻¹X′y, by statsmodels."""
    window = checked_bandwidth(bandwidth, design.equation, len(design.index))
    problem = standardised(design)

    from statsmodels.regression.linear_model import OLS

    result = OLS(problem.target, problem.regressors, hasconst=False).fit(
        cov_type="HAC", cov_kwds={"maxlags": window, "use_correction": False}
    )
    estimates = problem.labelled(result.params, result.cov_params(), design.equation.coefficients)
    return EquationFit(method="OLS", bandwidth=window, design=design, **estimates)
