"""The same medicine in another dose: "5 mg, I mean 10 mg", or "what about 20 mg"."""

import re
from collections.abc import Sequence

from agent.conversation.evidence import is_a_place
from agent.conversation.inquiry import Inquiry
from agent.conversation.said_doses import Dose, doses_alone, doses_beside
from agent.conversation.telling_apart import with_amount
from agent.understanding.heard import Heard, Name
from agent.understanding.name_lists import DOUBTED
from lexicon_db import Entry, Lexicon, Match
from lexicon_db.names.doses import dose_forms
from lexicon_db.names.said_numbers import said_numbers
from lexicon_db.names.spoken import spoken_form


def has_a_dose(entry: Entry) -> bool:
    """Whether an entry's name is some words and an amount."""
    return not is_a_place(entry) and bool(dose_forms(entry.name))


def with_dose_corrected(name: Name, heard: Heard, lexicon: Lexicon) -> Name | None:
    """The name as the rest of its turn amends it, or None if that does not."""
    named = name.likely_entries
    if not named or not has_a_dose(named[0]):
        return None
    doses = doses_beside(name, heard)
    if said_numbers(spoken_form(name.text)):
        if all(d.is_refused != bool(with_amount(named, d.spoken)) for d in doses):
            is_stressed = any(dose.is_refused for dose in doses)  # "5 mg, not 10"
            return name if is_stressed else None
        own = _amount_of(named[0])
        doses.insert(0, Dose(own, True, is_refused=False, is_a_correction=False))
    elif not is_amended(doses):
        return None
    return _chosen(named, doses, heard, lexicon, name.plausibility)


def is_amended(doses: Sequence[Dose]) -> bool:
    """Whether the doses of a turn are more than one plain answer."""
    return len(doses) > 1 or any(dose.is_refused for dose in doses)


def asks_for_another_dose(inquiry: Inquiry | None, heard: Heard) -> bool:
    """Whether a turn gives only doses, of a medicine that is already spoken of."""
    entries = _spoken_of(inquiry) if inquiry else ()
    return bool(entries and all(map(has_a_dose, entries)) and doses_alone(heard))


def another_dose(inquiry: Inquiry, heard: Heard, lexicon: Lexicon) -> Name:
    """The name that such a turn stands for."""
    trust = 1.0 if inquiry.entry else DOUBTED
    return _chosen(_spoken_of(inquiry), doses_alone(heard), heard, lexicon, trust)


def _spoken_of(inquiry: Inquiry) -> tuple[Entry, ...]:
    return (inquiry.entry,) if inquiry.entry else inquiry.among or inquiry.offered


def _chosen(
    named: Sequence[Entry],
    doses: Sequence[Dose],
    heard: Heard,
    lexicon: Lexicon,
    trust: float,
) -> Name:
    """Those doses of the named medicines that are still wanted when the turn ends."""
    every = _in_every_dose(named, lexicon)
    refused = [e for d in doses if d.is_refused for e in with_amount(every, d.spoken)]
    left = [entry for entry in every if entry not in refused]
    wanted = [dose for dose in doses if not dose.is_refused]
    if wanted and wanted[-1].is_a_correction:
        wanted = wanted[-1:]
    fits = [e for e in left if any(with_amount([e], d.spoken) for d in wanted)]
    # A bare number may be a count, and no list vouches for a number that was spoken.
    is_plain = len(wanted) == 1 and wanted[0].has_unit and heard.channel == "text"
    total = trust if fits and is_plain else min(trust, DOUBTED)
    entries = fits or left or every
    matches = tuple(Match(entry, total / len(entries)) for entry in entries)
    text = entries[0].name if len(entries) == 1 else _medicine(entries[0])
    return Name(entries[0].class_name, text, matches)


def _in_every_dose(named: Sequence[Entry], lexicon: Lexicon) -> list[Entry]:
    entries: list[Entry] = []
    for medicine in dict.fromkeys(map(_medicine, named)):
        listed = lexicon.lookup(medicine, named[0].class_name)
        bearers = listed.entries if listed else ()
        entries += [entry for entry in bearers if _medicine(entry) == medicine]
    return list(dict.fromkeys([*entries, *named]))


def _medicine(entry: Entry) -> str:
    return re.split(r"\s(?=\.?[0-9])", entry.name.lower())[0]


def _amount_of(entry: Entry) -> str:
    return entry.name[len(_medicine(entry)) :].strip()
