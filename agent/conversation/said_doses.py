"""The doses that stand loose in a turn: asked for, refused or corrected."""

import re
from dataclasses import dataclass

from agent.understanding.heard import Heard, Name
from agent.understanding.typed_sentence import WEAK_RULES
from lexicon_db.names.amounts import cardinal
from lexicon_db.names.said_numbers import said_numbers, said_units
from lexicon_db.names.spoken import spoken_form

_NAME, _GAP = "NAME", "GAP"  # no spoken form has capitals
_FIGURES = [cardinal(value) for value in (*range(20), *range(20, 100, 10))]
_FIGURE = rf"(?:{'|'.join(_FIGURES)}|hundred|thousand|point|half)\b"
_AMOUNT = re.compile(
    rf"\b{_FIGURE}(?: (?:and a |and |a |oh )?{_FIGURE})*"
    r"(?P<unit> (?:\w*(?:gram|liter)s?|(?:international )?units?|percent)\b)?"
)
_COUNTED = re.compile(
    r" (?:more )?(?:of (?:them|those|these|it)|boxes|(?:tablet|tab|capsule|cap|pill"
    r"|pack|packet|box|bottle|vial|refill|dose|time|day|week|month|year|count)s?)\b"
)
_REFUSING = re.compile(
    r"\b(?:not|nor|than|except|besides|without|instead of|any\w* but|over|under|above"
    r"|below|(?:dont|didnt|not) (?:want|need|mean|say))(?: for| in)?(?: the| a)? $"
)
_CORRECTING = re.compile(
    r"\b(?:no|mean|meant|said|sorry|actually|rather|wait|but|correction|oops"
    r"|(?:make|change|scratch) (?:that|it)(?: to)?)(?: GAP)?(?: the| a)? $"
)
# All else that a turn may hold, if it is to be about the last medicine.
_AROUND_A_DOSE = frozenset(
    """a about actually and any anything available but can change check come correction
    do does dont dose get got have how i id in instead is it its like make mean meant me
    need no nope not of oh ok okay one ones oops or other please rather said scratch
    sorry stock strength tablet tablets capsule capsules than thanks that the them then
    there to uh um wait want well what yeah yes you""".split()
)


@dataclass(frozen=True)
class Dose:
    """A number as it is spoken, with its unit if one was said."""

    spoken: str
    has_unit: bool
    is_refused: bool  # "not five milligrams"
    is_a_correction: bool  # "I mean ten"


def doses_beside(name: Name, heard: Heard) -> list[Dose]:
    """The doses outside a name. Counts, days and times are none."""
    timely = {
        at
        for meaning in heard.meanings
        if meaning.rule not in WEAK_RULES
        for at in range(meaning.first, meaning.last)
    }
    written = [heard.text[phrase.start : phrase.end] for phrase in heard.phrases]
    for at, phrase in enumerate(heard.phrases):
        has_unit = said_units(spoken_form(" ".join(written[at : at + 2])))
        if phrase.name is name:
            written[at] = _NAME
        elif phrase.name and _has_other_words(spoken_form(written[at])):
            written[at] = _GAP  # another medicine, whose dose is its own
        elif at in timely and not has_unit:
            written[at] = _GAP
    return _doses(_spoken(written, heard))


def doses_alone(heard: Heard) -> list[Dose]:
    """The doses of a turn that names nothing else, such as "what about 20 mg"."""
    written = [heard.text[phrase.start : phrase.end] for phrase in heard.phrases]
    spoken = _spoken(written, heard)
    return [] if _has_other_words(spoken) or heard.channel == "keys" else _doses(spoken)


def _has_other_words(spoken: str) -> bool:
    return bool(set(_AMOUNT.sub("", spoken).split()) - _AROUND_A_DOSE - {_GAP})


def _spoken(written: list[str], heard: Heard) -> str:
    """The words as they are said. A comma keeps two numbers from running together."""
    text = " ".join(
        f"{_GAP} {words}" if phrase.after_break else words
        for words, phrase in zip(written, heard.phrases, strict=True)
    )
    pieces = re.split(rf"\b({_NAME}|{_GAP})\b", text)
    spoken = (each if at % 2 else spoken_form(each) for at, each in enumerate(pieces))
    return " ".join(filter(None, spoken)).replace("'", "")


def _doses(spoken: str) -> list[Dose]:
    doses = []
    for found in _AMOUNT.finditer(spoken):
        before, after = spoken[: found.start()], spoken[found.end() :]
        dose = Dose(
            found[0],
            has_unit=bool(found["unit"]),
            is_refused=bool(_REFUSING.search(before)),
            is_a_correction=bool(_CORRECTING.search(before)),
        )
        is_marked = dose.is_refused or dose.is_a_correction
        # "That one", or a number that comes before the medicine is even named.
        is_idle = not is_marked and (dose.spoken == "one" or _NAME in after)
        is_a_dose = dose.has_unit or not (is_idle or _COUNTED.match(after))
        if is_a_dose and said_numbers(dose.spoken):
            doses.append(dose)
    return doses
