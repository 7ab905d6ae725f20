"""What every linear model can do, whether it came from text, a file or a class."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .determinacy import Determinacy
from .frontier import Frontier, trace_frontier
from .maps import DeterminacyMap, map_determinacy
from .rules import OptimalRule, loss_of, optimise_rule
from .solution import Solution
from .sweeps import Values

if TYPE_CHECKING:
    from .linear_model import LinearModel


class Solvable:
    """The verbs. A range is `(low, high)` or a list of values; left out, it is that of the parameter's slider."""

    @property
    def linear(self) -> "LinearModel":
        raise NotImplementedError

    def determinacy(self) -> Determinacy:
        """Whether there is one stable solution, with the roots and an explanation."""
        return self.linear.determinacy()

    def solve(self) -> Solution:
        """The stable solution. Raises `DeterminacyError` unless there is exactly one."""
        return self.linear.solve()

    def determinacy_map(
        self, x: str, y: str, x_range: Values = None, y_range: Values = None, *, points: int = 100
    ) -> DeterminacyMap:
        """The verdict on a grid of two parameters, with `points` values along each."""
        return map_determinacy(self.linear, x, y, x_range, y_range, points)

    def frontier(self, parameter: str, values: Values = None, *, points: int = 25) -> Frontier:
        """Every variable's standard deviation as one parameter moves."""
        return trace_frontier(self.linear, parameter, values, points)

    def loss(self, weights: Mapping[str, float]) -> float:
        """A weighted sum of variances, such as `{"pi": 1, "y": 0.5}`."""
        return loss_of(self.linear, weights)

    def optimal_rule(
        self, loss: Mapping[str, float], over: Mapping[str, Any] | Sequence[str], *, starts: int = 4
    ) -> OptimalRule:
        """The coefficients that minimise a weighted sum of variances, among those that give a unique solution.

        `over` names the coefficients, with bounds or without: `{"phi_pi": (1, 5)}` or `["phi_pi"]`.
        """
        return optimise_rule(self, loss, over, starts)
