"""The frequencies of time series, by the letters that pandas gives them."""

from collections.abc import Iterable

from macrolab.errors import unknown_name

# From the least frequent to the most.
ADJECTIVES = {"Y": "annual", "Q": "quarterly", "M": "monthly", "W": "weekly", "D": "daily"}
PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12, "W": 52}

_SPELLINGS = (
    {letter.lower(): letter for letter in ADJECTIVES}
    | {adjective: letter for letter, adjective in ADJECTIVES.items()}
    | {"a": "Y", "yearly": "Y", "y-dec": "Y", "q-dec": "Q"}
)


def frequency_letter(frequency: object) -> str:
    """The letter of a frequency given as a letter or a word.

    >>> frequency_letter("quarterly"), frequency_letter("a")
    ('Q', 'Y')
    """
    if isinstance(frequency, str) and frequency.lower() in _SPELLINGS:
        return _SPELLINGS[frequency.lower()]
    raise unknown_name("frequency", frequency, ADJECTIVES)


def least_frequent(letters: Iterable[str]) -> str:
    return min(letters, key=list(ADJECTIVES).index)
