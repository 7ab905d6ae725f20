"""Assignments run in order, as in Dynare, yet leave definitions that can follow a slider.

Each assignment makes a new version of its name. A parameter follows the last versions of other parameters; what it took
from a version that was later overwritten stays the number that Dynare would have used.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, MutableMapping
from dataclasses import dataclass

from ...errors import shorten
from ..grammar.linear import evaluate
from ..grammar.syntax import Name, Node, Number, Sum, names_in
from ..grammar.tokens import TextError, error_at
from .expressions import with_names

MAX_ASSIGNMENTS = 20_000


@dataclass(frozen=True, eq=False)
class Version:
    """A value and how it was computed. A `fault` is raised only if the model turns out to need the value."""

    name: str
    tree: Node
    inputs: Mapping[str, "Version"]
    value: float
    fault: TextError | None = None

    def checked(self) -> float:
        if self.fault:
            raise self.fault
        return self.value


class Calibration:
    def __init__(self) -> None:
        self.current: dict[str, Version] = {}
        self._history: list[Version] = []

    def compute(self, name: str, tree: Node | TextError, scope: Mapping[str, Version] | None = None) -> Version:
        """The version for an expression in the names of `scope`, or for one that could not be read."""
        if len(self._history) >= MAX_ASSIGNMENTS:
            raise error_at(tree, f"The file makes too many assignments: the limit is {MAX_ASSIGNMENTS:,}.")
        try:
            if isinstance(tree, TextError):
                raise tree
            version = _evaluated(name, tree, self.current if scope is None else scope)
        except TextError as fault:
            version = Version(name, Number(tree.line, tree.column, 0.0), {}, math.nan, fault.with_traceback(None))
        self._history.append(version)
        return version

    def assign(self, name: str, tree: Node | TextError, scope: MutableMapping[str, Version] | None = None) -> None:
        (self.current if scope is None else scope)[name] = self.compute(name, tree, scope)

    def settle(
        self, parameters: Iterable[str], others: Collection[Version], taken: Collection[str]
    ) -> tuple[dict[str, float | Node], dict[Version, float | Node]]:
        """Each parameter that has a value, and each of `others`, as a number or an expression in the parameters.

        An intermediate result that depends on parameters joins them, under a name that is not `taken`.
        """
        last = {self.current[name]: name for name in parameters if name in self.current}
        names = {version: name for version, name in last.items() if not version.fault}
        moving = set(names)
        for version in self._history:
            if not moving.isdisjoint(version.inputs.values()):
                moving.add(version)
        wanted, needed = {*names, *others}, set[Version]()
        for version in reversed(self._history):
            if version in wanted or version in needed:
                needed.update(moving.intersection(version.inputs.values()))
        used, counts = set(taken), Counter[str]()
        for version in self._history:
            if version in needed and version not in names:
                counts[version.name] += 1
                numbered = f"{version.name}_{counts[version.name]}"
                names[version] = unused_name(numbered if version.name in used else version.name, used)

        def expression(version: Version) -> float | Node:
            def leaf(name: Name) -> Node:
                source = version.inputs[name.name]
                return Name(name.line, name.column, names[source]) if source in names else _number(name, source.value)

            return version.checked() if moving.isdisjoint(version.inputs.values()) else with_names(version.tree, leaf)

        return {name: expression(each) for each, name in names.items()}, {each: expression(each) for each in others}


def unused_name(wanted: str, used: set[str]) -> str:
    while wanted in used:
        wanted += "_"
    used.add(wanted)
    return wanted


def _number(place: Node, value: float) -> Node:
    number = Number(place.line, place.column, abs(value))
    return number if value >= 0 else Sum(place.line, place.column, (("-", number),))


def _evaluated(name: str, tree: Node, scope: Mapping[str, Version]) -> Version:
    if "pi" not in scope:
        tree = with_names(tree, lambda each: _number(each, math.pi) if each.name == "pi" else each)
    inputs = {}
    for each in names_in(tree):
        if each.name not in scope or each.shift:
            raise error_at(
                each,
                f"'{shorten(each)}' has no value here. Assign it a number on an earlier line: "
                "MATLAB's arrays, functions and files are not read.",
            )
        inputs[each.name] = scope[each.name]
    value = evaluate(tree, {key: version.checked() for key, version in inputs.items()})
    if not math.isfinite(value):
        raise error_at(tree, f"'{shorten(tree)}' is not finite: it is too large or undefined. Change it.")
    return Version(name, tree, inputs, value)
