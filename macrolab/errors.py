"""The errors a user can cause."""

from collections.abc import Iterable
from difflib import get_close_matches

_NAMES_LISTED = 12


class MacrolabError(ValueError):
    """Bad input. The message says what is wrong and what to do."""


def shorten(text: object, limit: int = 60) -> str:
    """A user's text, cut to a length that fits inside a message."""
    whole = str(text)
    return whole if len(whole) <= limit else whole[: limit - 1] + "…"


def unknown_name(kind: str, name: object, known: Iterable[object]) -> MacrolabError:
    """The error for a name that is not among `known`, with the nearest one suggested.

    >>> print(unknown_name("shock", "e_demnd", ["e_demand", "e_cost"]))
    There is no shock 'e_demnd'. Did you mean 'e_demand'? Choose from: e_demand, e_cost.
    """
    names = [str(each) for each in known]
    message = f"There is no {kind} '{shorten(name)}'."
    if nearest := get_close_matches(shorten(name), names, n=1):
        message += f" Did you mean '{nearest[0]}'?"
    if names:
        listed = ", ".join(names[:_NAMES_LISTED]) + (", …" if len(names) > _NAMES_LISTED else "")
        message += f" Choose from: {listed}."
    return MacrolabError(message)
