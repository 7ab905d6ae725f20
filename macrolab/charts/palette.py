"""Colours by name. They follow Okabe and Ito's set, which survives the common forms of colour blindness."""

from macrolab.checks import one_of

COLORS = {
    "blue": "#0072b2",
    "orange": "#d55e00",
    "green": "#009e73",
    "purple": "#b5569a",
    "gold": "#c98a00",
    "sky": "#3fa3dc",
    "grey": "#7c8591",
    "ink": "#1d232b",
}
CYCLE = tuple(COLORS)

# One quantity keeps one colour in every lesson.
ROLES = {
    "output": "blue",
    "prices": "orange",
    "rate": "green",
    "assets": "purple",
    "exchange": "purple",
    "truth": "ink",
    "stable": "blue",
    "unstable": "orange",
}


def color_name(chosen: str | None, position: int) -> str:
    """The palette's name for a colour or a role; without one, the colour at `position` in the cycle."""
    if chosen is None:
        return CYCLE[position % len(CYCLE)]
    return ROLES.get(chosen) or one_of("colour", chosen, COLORS)
