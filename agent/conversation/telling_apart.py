"""Entries that answer to one name: what differs, and which an answer fits."""

import re
from collections.abc import Callable, Sequence

from agent.understanding.heard import Heard
from lexicon_db import Entry
from lexicon_db.names.said_numbers import contradicts, said_numbers, said_units
from lexicon_db.names.spoken import spoken_form

RegionName = Callable[[Entry], str]
Forms = Callable[[Entry], Sequence[str]]  # the spoken forms that an entry answers to

_MOST_LISTED = 4
_MOST_AMOUNTS = 6  # "5 mg" is soon said
_POSITIONS = {
    "first": 0, "former": 0, "second": 1, "latter": 1, "other": 1, "third": 2,
    "fourth": 3, "fifth": 4, "sixth": 5, "last": -1,
}  # fmt: skip
_FILLERS = frozenset(
    "the a an in at on with from of for and please thanks it its is i im id mean meant "
    "said want need like think um uh oh yes yeah no okay well that thats he she hes "
    "shes works who department ill take".split()
)
_BY_POSITION = re.compile(rf"\b({'|'.join(_POSITIONS)}) (one|option|choice)\b")
_THE_ONE = re.compile(r"\b(that|this) one\b|\bthe one(?= (in|at|on|with)\b)")
_ABOUT_A_CHOICE = ("option", "choice", "number", "you", "mentioned")
_KEYS = ("one", "two", "three", "four", "five", "six")


def can_be_listed(entries: Sequence[Entry]) -> bool:
    """Whether there are few enough to read out."""
    most = _MOST_AMOUNTS if _differ_in_amount_only(entries) else _MOST_LISTED
    return len(entries) <= most


def differing_column(entries: Sequence[Entry]) -> str | None:
    """The kept column that tells most of the entries apart. Words beat numbers."""

    def worth(column: str) -> tuple[int, bool]:
        values = {entry.data.get(column, "") for entry in entries}
        return len(values), not any(map(str.isdigit, "".join(values)))

    columns = dict.fromkeys(column for entry in entries for column in entry.data)
    best = max(columns, key=worth, default=None)
    return best if best and worth(best)[0] > 1 else None


def labels(entries: Sequence[Entry], region_name: RegionName) -> list[str]:
    """Each entry's name, with as much more as tells it from the others."""
    texts = []
    for entry in entries:
        text = entry.name
        namesakes = [other for other in entries if other.name == entry.name]
        if entry.region and any(other.region != entry.region for other in namesakes):
            text += f" in {region_name(entry)}"
        twins = [other for other in namesakes if other.region == entry.region]
        if column := differing_column(twins):
            value, header = entry.data.get(column), column.replace("_", " ")
            text += f" with {header} {value}" if value else f" with no {header}"
        texts.append(text)
    return texts


def shortened(texts: Sequence[str]) -> list[str]:
    """Labels without the start that they share: "John Smith in Sales", "in Legal"."""
    tails = [re.search(r" ((?:in|with) .*|\.?\d.*)$", text) for text in texts]
    heads = {
        text[: tail.start()] if tail else text
        for text, tail in zip(texts, tails, strict=True)
    }
    if len(heads) > 1 or not all(tails):
        return list(texts)
    # A voice would read .5 as "dot five".
    return [texts[0], *(re.sub(r"^\.", "0.", tail[1]) for tail in tails[1:] if tail)]


def fitting(
    entries: Sequence[Entry], heard: Heard, region_name: RegionName, forms: Forms
) -> list[Entry]:
    """The entries that an answer fits, by its words or else by its name's matches."""
    said = _THE_ONE.sub("the", spoken_form(heard.text))
    words = [_stem(word) for word in said.split() if word not in _FILLERS]
    if not words or _BY_POSITION.search(said):
        return []
    texts = {entry: _texts_of(entry, region_name, forms) for entry in entries}
    numbers = set(said_numbers(said))
    found = [entry for entry in entries if _has_all(texts[entry], words, numbers)]
    if found or numbers or not heard.names:
        whole = [entry for entry in found if spoken_form(entry.name) == said]
        # "Oak Avenue" fits Oak Ave & Elm St better than Oak St & Elm Ave.
        in_order = [entry for entry in found if _has_in_order(texts[entry], words)]
        return whole or in_order or found
    likely = heard.names[0].likely_entries
    return [entry for entry in entries if entry in likely]


def at_position(offered: Sequence[Entry], heard: Heard) -> Entry | None:
    """The entry meant by "the second one" or a key. A dose is never a position."""
    words = [word for word in spoken_form(heard.text).split() if word not in _FILLERS]
    said = " ".join(word for word in words if word not in _ABOUT_A_CHOICE)
    position = _POSITIONS.get(said.removesuffix(" one"))
    if said.startswith("other") and len(offered) > 2:
        return None
    if position is None and said in _KEYS and not has_amounts(offered):
        position = _KEYS.index(said)
    if position is None or position >= len(offered):
        return None
    return offered[position]


def has_amounts(entries: Sequence[Entry]) -> bool:
    """Whether the names differ in their numbers."""
    return len({tuple(re.findall(r"[\d.]*\d", entry.name)) for entry in entries}) > 1


def with_amount(entries: Sequence[Entry], text: str) -> list[Entry]:
    """The entries whose names have each number and unit of a text."""
    said = spoken_form(text)
    return [
        entry for entry in entries if not contradicts(said, spoken_form(entry.name))
    ]


def is_an_amount(text: str) -> bool:
    """Whether a text is a number, with at most a unit."""
    spoken = spoken_form(text)
    others = [
        word for word in spoken.split() if not (_is_number(word) or word in _FILLERS)
    ]
    return bool(said_numbers(spoken)) and len(others) <= len(said_units(spoken))


def _differ_in_amount_only(entries: Sequence[Entry]) -> bool:
    without = {re.sub(r"[\d.]*\d", "", entry.name) for entry in entries}
    return len(without) == 1 and has_amounts(entries)


def _texts_of(entry: Entry, region_name: RegionName, forms: Forms) -> list[str]:
    """All that a caller might say of an entry, as spoken words."""
    parts = [entry.name, *entry.data.values()]
    parts += [column.replace("_", " ") for column in entry.data]
    if entry.region:
        parts += [entry.region, region_name(entry)]
    return [*map(spoken_form, parts), *forms(entry)]


def _has_all(texts: Sequence[str], words: Sequence[str], numbers: set[str]) -> bool:
    """Numbers are compared by value, since each can be said in several ways."""
    if numbers - {number for text in texts for number in said_numbers(text)}:
        return False
    known = {_stem(word) for text in texts for word in text.split()}
    return all(word in known or (numbers and _is_number(word)) for word in words)


def _has_in_order(texts: Sequence[str], words: Sequence[str]) -> bool:
    if any(map(_is_number, words)):
        return False  # "five" stands in "point five" too
    return any(f" {' '.join(words)} " in f" {text} " for text in texts)


def _is_number(word: str) -> bool:
    if word in _POSITIONS:
        return False  # "the second" is not 2 mg
    return word in ("point", "half", "hundred", "thousand") or bool(said_numbers(word))


def _stem(word: str) -> str:
    """A unit is the same in the singular, and typed alone it is not spelled out."""
    return word.removesuffix("s") if word.endswith(("grams", "liters")) else word
