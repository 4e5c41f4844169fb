"""The first pass alone: known words, and `<oov>` for the rest."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lexicon_db import InputError
from recognizer.acoustic.confusions import as_decoded
from recognizer.acoustic.utterance import Utterance
from recognizer.compiling.cache import load_grammar
from recognizer.decoding.passes import Pass, Slot, Spliced
from recognizer.domain.definition import OTHER
from recognizer.graph.text import UNKNOWN, TextDomain
from recognizer.settings import Settings

if TYPE_CHECKING:
    from recognizer.recognizer import Recognizer


@dataclass(frozen=True, eq=False)
class FirstPass:
    """Decodes without searching for names: for the archive, and for evaluation."""

    graph: Spliced
    settings: Settings
    entry_costs: Mapping[str, float]  # of each open class's OOV word

    @classmethod
    def of_text(cls, domain: TextDomain, **overrides: Any) -> "FirstPass":
        """A closed-vocabulary recognizer. Its graph is compiled once and cached."""
        settings = Settings.of(**{**domain.recognizer, **overrides})
        graph = Spliced.bare(load_grammar(domain, settings))
        return cls(graph, settings, {UNKNOWN: settings.oov_cost})

    @classmethod
    def of(cls, recognizer: "Recognizer") -> "FirstPass":
        """The first pass of a whole recognizer, with its frequent names."""
        settings = recognizer._settings
        costs = dict.fromkeys(recognizer.domain.classes, settings.oov_cost)
        costs[OTHER] = settings.other_cost
        return cls(recognizer._current()[0], settings, costs)

    def adding(self, slots: Iterable[Slot]) -> "FirstPass":
        """With more words in an open class. Nothing is compiled."""
        return replace(self, graph=self.graph.adding(slots))

    def costs(self, utterance: Utterance) -> np.ndarray:
        """The cost of each label at each frame, as the decoder sees it."""
        return -np.log(as_decoded(utterance.posteriors, self.settings))

    def decode(self, utterance: Utterance, expect: str | None = None) -> Pass:
        """The utterance's lattice. `expect` is what the speaker was asked for."""
        if expect not in self.graph.grammar.starts:
            raise InputError(
                f"cannot expect {expect!r}; this domain has no such class or topic"
            )
        beam, most = self.settings.beam, self.settings.max_active
        return self.graph.decode(
            self.costs(utterance), expect, self.entry_costs, beam, most
        )
