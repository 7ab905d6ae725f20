"""Which Windows code page a text is in. The numbers read the same in all of them; only the names are at stake."""

import re
from itertools import pairwise

_WESTERN = "Windows-1252"
# The letters beyond ASCII of each language, or group of languages, that uses the page.
_ALPHABETS = {
    # A list of countries or cities mixes the commonest western letters.
    _WESTERN: ("áàâãäåæçéèêëíîïñóòôõöøúùûüÿß", "àâçéèêëîïôœùûü", "àèéìíòóù", "äöõüšž", "áæðéíóöúýþ"),
    "Windows-1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "Windows-1254": ("âçğıİîöşûü",),
}
_OTHER_SCRIPTS = ("Windows-1251", "Windows-1253")
# A byte that is a letter in another page and a sign in the western one seldom stands inside a word.
_INSIDE_WORD = re.compile(r"(?<=[^\W\d_])[^\x00-\x7f](?=[^\W\d_])|[^\W\d_\x00-\x7f]")
_PUNCTUATION = "’‘´–—·\xa0ºª²³¹µ"


def _misfits(sample: bytes, page: str) -> int:
    letters = [each for each in _INSIDE_WORD.findall(sample.decode(page, "replace")) if each not in _PUNCTUATION]
    return min(sum(each not in own + own.upper() for each in letters) for own in _ALPHABETS[page])


def _capitals_inside_words(sample: bytes, page: str) -> int:
    text = sample.decode(page, "replace")
    return text.count("\ufffd") + sum(first.islower() and second.isupper() for first, second in pairwise(text))


def code_page(sample: bytes) -> str:
    """The western page, unless its letters belong to no one language and another page's do.

    >>> [code_page(word.encode(page)) for word, page in [("produção", "cp1252"), ("żywność", "cp1250")]]
    ['Windows-1252', 'Windows-1250']
    """
    # Latin words have an accent here and there; Cyrillic and Greek words have nothing else.
    runs = re.findall(rb"[\xc0-\xff]+", sample)
    if 2 * sum(len(run) >= 3 for run in runs) > len(runs):
        return min(_OTHER_SCRIPTS, key=lambda page: _capitals_inside_words(sample, page))
    if re.search(rb"[\x80-\xff]{5}", sample):  # No Latin alphabet, so the reader will say that the names look garbled.
        return _WESTERN
    return next((page for page in _ALPHABETS if not _misfits(sample, page)), _WESTERN)
