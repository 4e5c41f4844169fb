"""A compiled domain: its graph, its vocabulary and the graphs of its closed classes."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from recognizer.domain.definition import OTHER
from recognizer.graph.network import Network
from recognizer.graph.ngram import Ngram

STRAY = f"{{{OTHER}}}"  # the token of any word that the domain lacks
HESITATIONS = ("um", "uh")


class Kind(Enum):
    """Where a word of the graph comes from."""

    WORD = auto()  # of the domain's sentences
    MEMBER = auto()  # of a word class
    NAME = auto()  # from the lexicon
    OOV = auto()  # stands where a name does
    OTHER = auto()  # from outside the domain


class Term(NamedTuple):
    """What a word number of the graph means."""

    text: str
    kind: Kind
    class_name: str | None = None
    value: str | None = None

    @property
    def token(self) -> str:
        """As the language model knows it."""
        return f"{{{self.class_name}}}" if self.class_name else self.text

    @property
    def is_unknown(self) -> bool:
        """Whether it is made of sub-word units."""
        return self.text in ("<oov>", "<unk>")


@dataclass(frozen=True, eq=False)
class Grammar:
    """All of a domain that is compiled once. The lexicon's names are not in it."""

    network: Network
    terms: list[Term]  # the classes come first
    classes: list[str]
    open_classes: frozenset[str]
    starts: dict[str | None, int]  # by what is expected
    # The start of each word class's tree, or of an open class's OOV loop, or -1.
    fillers: dict[str, int]
    model: Ngram
    topics: dict[str, Ngram]
    unit_start: int  # where the OOV model's units can be entered with no history
    # The starts of a second graph, if the OOV model's units stand among the words.
    hybrid_starts: dict[str | None, int]

    def start(self, expect: str | None, loops: Collection[str]) -> int:
        """The state to start in. `loops` are the classes whose OOV words are open."""
        hybrid = self.hybrid_starts and any(name != OTHER for name in loops)
        return (self.hybrid_starts if hybrid else self.starts)[expect]

    def token_of(self, word: str) -> str:
        """As the language model knows a word: by itself, its class, or as a stray."""
        return self._tokens.get(word, STRAY)

    @cached_property
    def _tokens(self) -> dict[str, str]:
        # The sentences' own words come first, and so win over a class's members.
        return {term.text: term.token for term in reversed(self.terms)}

    @cached_property
    def unknown_words(self) -> list[int]:
        """The numbers of `<unk>` and of each `<oov>`."""
        return [word for word, term in enumerate(self.terms) if term.is_unknown]
