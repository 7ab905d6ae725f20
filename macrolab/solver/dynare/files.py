"""The two ways in: a .mod file, and text in either notation."""

import os
import re
import warnings
from pathlib import Path
from typing import IO

from ...errors import MacrolabError, shorten
from .decoding import MAX_BYTES, decode
from .model_file import ModelFile
from .reader import read_dynare
from .short_form import HEADING, read_short_form, without_comments

_DYNARE = re.compile(
    r"(?:^|;)[^\S\n]*+(?:@#|(?:var|varexo|parameters)\s++[^\W\d]|model\s*+(?:;|\(\s*+[a-z]))", re.I | re.M
)


def read_mod(source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str]) -> ModelFile:
    """The linear model of a Dynare file, as it stands at the first `stoch_simul`.

    `source` is a path, an open file, or the file's bytes. Nothing in the file is run, and no other file is opened.
    Where Dynare's answer could differ, the model's `notes` say why, and each is also a warning.

    >>> model = read_mod(b"var y; varexo e; parameters r; r = 0.5; model; y = r*y(-1) + e; end; check;")
    >>> model.parameters, model.skipped
    ({'r': 0.5}, ('line 1: check',))
    """
    model = _read(source)
    for note in model.notes:
        warnings.warn(note, stacklevel=2)
    return model


def _read(source: object) -> ModelFile:
    if isinstance(source, bytes | bytearray | memoryview):
        return read_dynare(decode(bytes(source)))
    if hasattr(source, "read"):
        try:
            return read_dynare(decode(source.read(MAX_BYTES + 1)))
        except UnicodeDecodeError:
            raise MacrolabError("The file was opened in the wrong encoding. Give read_mod its path instead.") from None
    if not isinstance(source, str | os.PathLike):
        raise MacrolabError(f"read_mod takes a path, an open file or bytes, not {type(source).__name__}.")
    if isinstance(source, str) and ("\n" in source or source.rstrip().endswith(";")):
        return read_dynare(decode(source))
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (pathlib's raises for a name like ~old.mod)
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise MacrolabError(f"'{shorten(path, 200)}' cannot be read: {reason}. Check the name and folder.") from None
    return read_dynare(decode(content), path.stem, _companions(path))


def _companions(path: Path) -> list[str]:
    name = f"{path.stem}_steadystate.m"
    if not os.path.exists(path.parent / name):  # noqa: PTH110 (pathlib's raises for a name that is too long)
        return []
    return [f"Dynare would also run {name}, which may set parameters. It is not read."]


def parse_model(text: str | bytes, name: str = "") -> ModelFile:
    """The model in a piece of text: the whole of a Dynare file, or equations with their parameters and shocks.

    >>> model = parse_model('''
    ... parameters: a = 0.9 [0, 1.2] "discount factor"
    ... shocks: e = 1
    ... p = a*p(+1) + d
    ... d = 0.8*d(-1) + e
    ... ''')
    >>> model.variables, model.declarations["a"].slider
    (('p', 'd'), (0.0, 1.2))
    """
    if not isinstance(text, str | bytes):
        raise MacrolabError(f"A model must be given as text, not as {type(text).__name__}.")
    text = decode(text)
    bare = without_comments(text)
    is_dynare = _DYNARE.search(bare) and not any(map(HEADING.match, bare.split("\n")))
    return read_dynare(text, name) if is_dynare else read_short_form(text, name)
