"""A solved model."""

from collections.abc import Mapping, Sequence

from .arrays import Array
from .determinacy import Determinacy
from .state_space import StateSpace
from .structure import Structure
from .system import Rule


class Solution(StateSpace):
    """The one stable solution, x_t = constant + G·s_{t−1} + H·e_t, with all the verbs of a `StateSpace`.

    `states` names what is inherited, such as "y(-1)", and `determinacy` holds the roots.
    """

    def __init__(
        self,
        structure: Structure,
        rule: Rule,
        determinacy: Determinacy,
        shocks: tuple[str, ...],
        factor: Array,
        labels: Mapping[str, str],
    ) -> None:
        # The solver has checked these arrays, and StateSpace's own checks would cost more than solving did.
        n, shown = structure.layout.n_states, rule.coefficients[structure.shown]
        rule.coefficients.flags.writeable = rule.constant.flags.writeable = False
        self.determinacy = determinacy
        self.variables, self.shocks, self.states = structure.variables, shocks, determinacy.states
        self.labels = {name: labels.get(name, name) for name in self.variables + shocks}
        self.transition, self.impact = rule.coefficients[:n, :n], rule.coefficients[:n, n:]
        self.intercept, self._offset = rule.constant[:n], rule.constant[structure.shown]
        self._loading, self._direct = shown[:, :n], shown[:, n:]
        self._factor, self._scales = factor, rule.units[:n]

    def _inherited(self) -> Sequence[str]:
        return self.states
