"""Short, distinct names for the series, from however many headings the table gives them."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from . import words
from .body import Body
from .grid import filled_down, text_of
from .numerals import is_number
from .stamps import stamp_of

JOINER = " | "
_HEADER_ROWS = 40
_UNIT_TEXT = re.compile(r"[(\[].*[)\]]|%.*")


class Level(NamedTuple):
    """One row of headings or one column of labels: its own `title`, and its text for each series."""

    title: str
    texts: list[str]


def column_names(body: Body) -> list[str]:
    """A name for each column of numbers."""
    grid, top = body.axis.grid, body.rows[0]
    positions = [column.position for column in body.numbers]
    rows = range(max(top - _HEADER_ROWS, 0), top)
    levels = []
    after = range(body.rows[-1] + 1, grid.height)[:_HEADER_ROWS] if grid.turned and not top else ()
    for row in [*rows, *after]:
        texts = [_tidy(text_of(grid.columns[at][row])) for at in positions]
        if any(texts):
            levels.append(Level(words.plain(body.axis.label(row)), texts))
    names = names_from(levels) if levels else [""] * len(positions)
    if len(set(names)) < len(names) and grid.turned:
        names = _under_sections(names, body)
    if names == [""]:
        titles = [text for row in rows if (text := body.axis.label(row)) and not stamp_of(text)]
        names = [next((_tidy(text) for text in reversed(titles) if not _is_time_heading(words.plain(text))), "")]
    return [name or f"series {number}" for number, name in enumerate(names, start=1)]


def _under_sections(names: list[str], body: Body) -> list[str]:
    """Each name after the title of its section: the last line before it that has a name and no numbers."""
    grid, top = body.axis.grid, body.rows[0]
    numbers = {column.position for column in body.numbers}
    titles = filled_down(
        ""
        if at in numbers or at <= max(body.axis.positions)
        else next((_tidy(text_of(cell)) for cell in column[:top] if cell != ""), "")
        for at, column in enumerate(grid.columns)
    )
    sections = [titles[column.position] for column in body.numbers]
    if len(set(sections)) == 1:
        return names
    return [JOINER.join(filter(None, pair)) for pair in zip(sections, names, strict=True)]


def names_from(levels: Sequence[Level]) -> list[str]:
    """The best level, joined to as few others as it takes to tell the series apart."""
    count = len(levels[0].texts)
    varied = [level for level in levels if len(set(level.texts)) > 1]
    ranked = sorted(varied or levels, key=_merit, reverse=True)
    names: list[tuple[str, ...]] = [()] * count
    chosen: dict[int, list[str]] = {}
    for level in ranked:
        # Gaps in a level that comes second are merged cells.
        texts = filled_down(level.texts) if chosen else level.texts
        longer = [(*name, text) for name, text in zip(names, texts, strict=True)]
        if not chosen or len(set(longer)) > len(set(names)):
            names = longer
            chosen[next(at for at, each in enumerate(levels) if each is level)] = texts
        if len(set(names)) == count and all(any(name) for name in names):
            break
    ordered = [chosen[at] for at in sorted(chosen)]
    return [JOINER.join(text for text in texts if text) for texts in zip(*ordered, strict=True)]


def distinct(names: Sequence[str]) -> list[str]:
    """The names, with a repeated one numbered.

    >>> distinct(["gdp", "gdp", "gdp (2)"])
    ['gdp', 'gdp (3)', 'gdp (2)']
    """
    taken, seen, result = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            name = f"{name} ({seen[name]})"
            taken.add(name)
        result.append(name)
    return result


def _tidy(text: str) -> str:
    return " ".join(text.split()) if "\n" in text else text


def _is_time_heading(title: str) -> bool:
    return bool(words.TIME.match(title)) and not words.UNIT.search(title)


def _merit(level: Level) -> tuple[bool, ...]:
    texts = [text for text in level.texts if text]
    sample = texts[:20]
    aside = words.UNIT.search(level.title) or words.REMARK.search(level.title) or all(map(_UNIT_TEXT.fullmatch, sample))
    code = bool(words.CODE.search(level.title))
    return (
        len(texts) == len(level.texts),
        not aside,
        not all(words.VALUE.fullmatch(words.plain(text)) for text in sample),
        _is_time_heading(level.title),
        not all(is_number(text) or stamp_of(text) for text in sample),
        bool(words.NAME.search(level.title)) and not code and any(text != text.upper() for text in sample),
        not code,
        any(text != text.upper() for text in sample),
    )
