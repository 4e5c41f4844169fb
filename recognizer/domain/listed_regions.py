"""The words for a class's regions, taken from its own lists."""

import re
from collections import defaultdict
from collections.abc import Iterable

from lexicon_db import InputError
from lexicon_db.importers import numbered_rows
from lexicon_db.places.regions import STATES
from lexicon_db.sounds.dictionary import dictionary
from lexicon_db.store.rows import ImportReport
from recognizer.domain.definition import ListFile, NameClass
from recognizer.domain.sources import read_options
from recognizer.domain.words import words_of

MAX_REGIONS = 2000
_LONGEST_INITIALS = 3
_JOINT = re.compile(r"\s*(?:[&/]|\band\b)\s*", re.IGNORECASE)


def listed_regions(source: ListFile, name_class: NameClass) -> dict[str, str]:
    """Each spoken phrase for a region in one of a class's files, and that region."""
    rows = numbered_rows(source.path, read_options(source, name_class), ImportReport())
    regions = dict.fromkeys(row.region for _, row in rows if row.region)
    if len(regions) > MAX_REGIONS:
        raise InputError(
            f"has more than {MAX_REGIONS:,} regions; choose another column"
        )
    are_states = name_class.name == "place" or name_class.regions == "state"
    phrases: dict[str, str] = {}
    for region in regions:
        for phrase in filter(None, _phrases(region, are_states)):
            phrases.setdefault(phrase, region)
    return phrases if are_states else _halves(regions) | phrases


def _halves(regions: Iterable[str]) -> dict[str, str]:
    """Such as "shipping" for Shipping & Receiving, if no other region has it."""
    owners: defaultdict[str, set[str]] = defaultdict(set)
    for region in regions:
        for half in _JOINT.split(region):
            if len(half) > _LONGEST_INITIALS:
                owners[" ".join(words_of(half))].add(region)
    return {half: min(own) for half, own in owners.items() if half and len(own) == 1}


def _phrases(region: str, is_state: bool) -> list[str]:
    if is_state and region in STATES:
        return [" ".join(words_of(STATES[region]))]
    said = " ".join(words_of(region))
    if region.isupper() and said.isalpha() and len(said) <= _LONGEST_INITIALS:
        # IT is never "it", but OPS may be "ops".
        is_a_word = len(said) == _LONGEST_INITIALS and said in dictionary()
        return [" ".join(said), said] if is_a_word else [" ".join(said)]
    return [said]
