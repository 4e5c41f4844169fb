"""What was said, set beside what was heard."""

from collections.abc import Iterator
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from lexicon_db import spoken_form
from recognizer.domain import Domain
from recognizer.evaluation.manifest import Labelled
from recognizer.results import Entity, Transcript


@dataclass(frozen=True)
class Outcome:
    labelled: Labelled
    transcript: Transcript
    with_region: bool  # was a region spoken?

    @property
    def word_counts(self) -> tuple[int, int]:
        """Errors, and words said."""
        said, heard = (spoken_form(text).split() for text in (self.labelled.transcript, self.transcript.text))
        return (Levenshtein.distance(said, heard) if said else 0), len(said)

    def names(self) -> Iterator[tuple[bool, int | None]]:
        """For each name said: did it come first, and what was its rank in a shortlist?"""
        # Extra entities do not buy extra guesses.
        surest = sorted(self.transcript.entities, key=lambda entity: -entity.confidence)[
            : len(self.labelled.names)
        ]
        for spoken in map(spoken_form, self.labelled.names):
            ranks = [
                span.shortlist.index(spoken) + 1 for span in self.transcript.spans if spoken in span.shortlist
            ]
            yield any(spoken in _forms(entity) for entity in surest), min(ranks, default=None)

    def claims(self) -> Iterator[tuple[float, bool]]:
        """For each name heard: its confidence, and was it said?"""
        said = set(map(spoken_form, self.labelled.names))
        for entity in self.transcript.entities:
            yield entity.confidence, bool(said & _forms(entity))


def names_a_region(labelled: Labelled, domain: Domain) -> bool:
    if not labelled.transcript:
        return bool(labelled.regions)
    rest = f" {spoken_form(labelled.transcript)} "
    for name in labelled.names:
        rest = rest.replace(f" {spoken_form(name)} ", " ", 1)
    phrases = (
        p for each in domain.classes.values() if each.regions for p in domain.word_classes[each.regions]
    )
    return any(f" {phrase} " in rest for phrase in phrases)


def _forms(entity: Entity) -> set[str]:
    return {entity.text, spoken_form(entity.entry.name)}
