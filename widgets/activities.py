"""An activity: a pure function from settings to a `View`, with the controls that set them."""

import dataclasses
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from macrolab.errors import MacrolabError, unknown_name

from .controls import Control
from .view import View

if TYPE_CHECKING:
    from .widget import LessonWidget

Function = Callable[..., View | Iterator[View]]
Controls = Sequence[Control | Callable[[Mapping[str, Any]], Iterable[Any]]]


@dataclass
class Settings:
    """The controls that some changes bring about, with a value for each.

    `refused` holds the changes that gave way to a default. `error` is what cut the list of controls short.
    """

    controls: dict[str, Control] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    refused: dict[str, MacrolabError] = field(default_factory=dict)
    error: Exception | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Activity:
    """Made by the `activity` decorator. Call it for a `View`; `show()` it for sliders."""

    key: str
    title: str
    function: Function
    controls: Controls = ()
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    inputs: Mapping[str, "Activity"] = field(default_factory=dict)
    baseline: bool = True
    start: Mapping[str, Any] = field(default_factory=dict)
    visible: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", self.key):
            raise MacrolabError(f"The key '{self.key}' appears in links: use small letters, digits and underscores.")

    def __call__(self, **settings: Any) -> View:
        """The finished view at these settings. Raises a `MacrolabError` where the model has no answer."""
        inputs = {name: settings.pop(name) if name in settings else each.value for name, each in self.inputs.items()}
        resolved = self._resolve_strictly(settings, inputs)
        if resolved.error:
            raise resolved.error
        return deque(self._views(resolved.values | inputs), maxlen=1)[0]

    def show(self, **settings: Any) -> "LessonWidget":
        """The live activity, which starts from these settings. A notebook shows it when it ends a cell."""
        from .live import LiveActivity
        from .widget import LessonWidget

        return LessonWidget(LiveActivity(self, settings))

    def only(self, key: str, *names: str, **start: Any) -> "Activity":
        """A copy with a key of its own, these controls alone and other starting values, as for a goal to reach."""
        return dataclasses.replace(self, key=key, presets={}, visible=names, start={**self.start, **start})

    @property
    def value(self) -> Any:
        """The `value` of the view that the page shows now, such as the data in a data panel."""
        from .live import current_value

        return current_value(self)

    def _resolve(self, changes: Mapping[str, Any], inputs: Mapping[str, Any]) -> Settings:
        settings = Settings()

        def add(entries: Iterable[Any]) -> None:
            for entry in entries:
                if not isinstance(entry, Control):
                    add(entry({**inputs, **settings.values}) if callable(entry) else entry)
                    continue
                name, value = entry.name, entry.start
                try:
                    value = entry.check(changes[name]) if name in changes else value
                except MacrolabError as error:
                    settings.refused[name] = error
                settings.controls[name], settings.values[name] = entry, value

        try:
            add(self.controls)
        except Exception as error:
            settings.error = error
        return settings

    def _resolve_strictly(self, changes: Mapping[str, Any], inputs: Mapping[str, Any]) -> Settings:
        settings = self._resolve({**self.start, **changes}, inputs)
        for name in changes:
            if name in settings.refused:
                raise settings.refused[name]
            if name not in settings.controls and not (self._has_changing_controls or settings.error):
                raise unknown_name("control", name, settings.controls)
        return settings

    @property
    def _has_changing_controls(self) -> bool:
        return any(callable(entry) for entry in self.controls)

    def _views(self, arguments: Mapping[str, Any]) -> Iterator[View]:
        result = self.function(**arguments)
        for view in result if isinstance(result, Iterator) else [result]:
            if not isinstance(view, View):
                raise MacrolabError(f"The activity '{self.key}' must return a View, not a {type(view).__name__}.")
            yield view

    def __repr__(self) -> str:
        return f"Activity({self.key!r}, {self.title!r}); call .show() for its controls"


def activity(
    key: str,
    title: str,
    controls: Controls = (),
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    inputs: Mapping[str, Activity] | None = None,
    baseline: bool = True,
) -> Callable[[Function], Activity]:
    """Turn a function of the controls' values into an activity. `key` names it in links, so it never changes.

    >>> from macrolab.widgets import Slider, View, activity
    >>> @activity("double", "Doubling", [Slider("x", "a number", 1.0, 0, 5)])
    ... def double(x):
    ...     return View(f"Twice {x:g} is {2 * x:g}.")
    >>> double(x=2).sentence
    'Twice 2 is 4.'
    """
    return lambda function: Activity(key, title, function, controls, presets or {}, inputs or {}, baseline)
