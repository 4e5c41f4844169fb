"""A number that was said must be the entry's own, or else the entry is confirmed."""

import re
from dataclasses import replace

from agent.understanding.heard import Heard, Name
from agent.understanding.name_lists import DOUBTED, at_most
from agent.understanding.typed_sentence import WEAK_RULES
from lexicon_db import Entry
from lexicon_db.names.amounts import LETTER_UNITS
from lexicon_db.names.said_numbers import said_numbers, said_units
from lexicon_db.names.spoken import spoken_form
from lexicon_db.names.styles import DEFAULT_STYLE, forms_of

_GAP = "and then"  # stands for other words, so that two numbers do not run together


def with_numbers_checked(name: Name, heard: Heard) -> Name:
    """The name, made doubtful if the turn has a number that its best match lacks.

    Only names with digits in them are checked: doses, routes, numbered streets. A dose
    that stands apart, as in "warfarin, the 5 mg one", chooses among the matches.
    """
    if not name.matches or not _has_digits(name.matches[0].entry):
        return name
    loose = _loose_words(name, heard)
    fits = [match for match in name.matches if not contradicts(match.entry, loose)]
    is_a_dose = bool(said_units(spoken_form(loose))) and not _has_a_number(name)
    if is_a_dose and fits and heard.channel == "text":
        scale = name.plausibility / sum(match.confidence for match in fits)
        matches = [replace(m, confidence=m.confidence * scale) for m in fits]
        is_same_thing = _first_word(fits[0].entry) == _first_word(name.matches[0].entry)
        if is_same_thing:
            return replace(name, matches=tuple(matches))
    return name if name.matches[0] in fits else at_most(name, DOUBTED)


def contradicts(entry: Entry, text: str) -> bool:
    """Whether the entry's name has digits, and the text a number or unit it lacks."""
    if not _has_digits(entry):
        return False
    spoken = re.sub(r"\b(the|that|this|right) one\b", "it", spoken_form(text))
    spoken = re.sub(r"(?<=grams) one\b", "", spoken)  # "the five milligrams one"
    own = [form.spoken for form in forms_of(entry.name, DEFAULT_STYLE)[:1]]
    listed = own + [spoken_form(value) for value in entry.data.values()]
    numbers = {number for part in listed for number in said_numbers(part)}
    units = {unit for part in own for unit in said_units(part)}
    has_other_unit = bool(units and said_units(spoken) - units)
    return bool(said_numbers(spoken).keys() - numbers) or has_other_unit


def _loose_words(name: Name, heard: Heard) -> str:
    """The turn's words whose numbers may belong to the name.

    Those of a day or a time do not. Nor does a count, once the name has its number.
    """
    harmless = [
        meaning
        for meaning in heard.meanings
        if meaning.rule not in WEAK_RULES or _has_a_number(name)
    ]
    explained = {at for each in harmless for at in range(each.first, each.last)}
    written = [heard.text[phrase.start : phrase.end] for phrase in heard.phrases]
    for at, phrase in enumerate(heard.phrases):
        if phrase.name and phrase.name.text == name.text:
            is_apart = any(each.after_break for each in heard.phrases[at + 1 : at + 2])
            is_complete = is_apart and said_units(spoken_form(name.text))
            explained -= {at - 1} if is_complete else {at - 1, at + 1}
            for after in range(at + 1, min(at + 2, len(written))):  # "warfarin 5 g"
                written[after] = LETTER_UNITS.get(
                    written[after].lower(), written[after]
                )
        if said_units(spoken_form(f"1 {written[at]}")):
            explained -= {at - 1, at}
    return " ".join(
        _GAP if phrase.name or at in explained else written[at]
        for at, phrase in enumerate(heard.phrases)
    )


def _has_digits(entry: Entry) -> bool:
    return any(map(str.isdigit, entry.name))


def _has_a_number(name: Name) -> bool:
    return bool(said_numbers(spoken_form(name.text)))


def _first_word(entry: Entry) -> str:
    return entry.name.lower().split()[0]
