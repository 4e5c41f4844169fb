"""One class of a lexicon, as the reader of a turn asks about it."""

from dataclasses import dataclass, replace

from agent.understanding.english_words import commonness
from agent.understanding.heard import Name, Phrase
from agent.understanding.tokenizer import Token
from lexicon_db import Lexicon, Match

MATCH_LIMIT = 50  # room for every Springfield
DOUBTED = 0.7  # the most that a name's matches sum to, if it is to be confirmed
WELL_KNOWN = 30_000  # a place of this size is recognized with no cue at all
_EVERYDAY = 0.45  # the commonness above which a word is seldom part of a name


@dataclass(frozen=True)
class Listing:
    """What a list knows of a name that is spelled just so."""

    size: int  # the population of its largest bearer, or what stands in for that
    regions: frozenset[str | None]  # where its bearers are


class NameList:
    """Any list of names: people, stops, products."""

    longest_name = 10  # in words
    # A name with one more word is another name, as "Priya Patel" is not "Priya".
    whole_names_only = True

    def __init__(self, lexicon: Lexicon, class_name: str) -> None:
        self.lexicon, self.class_name = lexicon, class_name

    def listing(self, text: str) -> Listing | None:
        """None unless `text` spells a name or one of its short forms."""
        found = self.lexicon.lookup(text, self.class_name)
        if not found or not found.entries:
            return None
        # In a list that gives no sizes, no name is obscure.
        size = found.entries[0].population or WELL_KNOWN
        return Listing(size, frozenset(entry.region for entry in found.entries))

    def name(self, text: str, region: str | None) -> Name:
        """The entries that typed `text` may mean."""
        matches = self.lexicon.search(text, self.class_name, region, MATCH_LIMIT)
        return Name(self.class_name, text, tuple(matches), region)

    def as_heard(self, name: Name) -> Name:
        """A name that the recognizer found, with all that the list knows of it."""
        return name

    def joined(self, phrases: list[Phrase], text: str) -> list[Phrase]:
        """The phrases, with any that make one name between them put together."""
        return phrases

    def may_lengthen_a_name(self, token: Token) -> bool:
        """Whether the word, hard against a listed name, may make another name of it."""
        return not token.known and commonness(token.word) < _EVERYDAY


def at_most(name: Name, total: float) -> Name:
    """The name with confidences that sum to no more than `total`."""
    present = sum(match.confidence for match in name.matches)
    return scaled(name, total / present) if present > total else name


def scaled(name: Name, factor: float) -> Name:
    """The name with its confidences multiplied."""
    matches = (Match(match.entry, match.confidence * factor) for match in name.matches)
    return replace(name, matches=tuple(matches))
