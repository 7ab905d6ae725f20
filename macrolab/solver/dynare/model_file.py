"""A model that was read from a file or a cell."""

import dataclasses
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, Self

from ...parameters import Parameter
from ...reports import Section
from ..linear_model import LinearModel

_SKIPPED_SHOWN = 12


class ModelFile(LinearModel):
    """A `LinearModel` that also knows what else its file said.

    `skipped` lists the commands that were passed over, and `notes` where the answer may differ from what the author
    saw or meant. `shown` and `periods` are the variables and the horizon that `stoch_simul` asks for.
    """

    skipped: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    shown: tuple[str, ...] = ()
    periods: int | None = None
    _sliders: Mapping[str, tuple[float, float]] = MappingProxyType({})

    def _knowing(self, **facts: Any) -> Self:
        vars(self).update(facts)
        return self

    @property
    def declarations(self) -> Mapping[str, Parameter]:
        declared = super().declarations
        return {name: dataclasses.replace(each, slider=self._sliders.get(name)) for name, each in declared.items()}

    def _sections(self) -> Iterable[Section]:
        yield from super()._sections()
        yield from self.notes
        if self.skipped:
            more = len(self.skipped) - _SKIPPED_SHOWN
            yield f"Skipped {'; '.join(self.skipped[:_SKIPPED_SHOWN])}{f'; and {more} more' if more > 0 else ''}."
