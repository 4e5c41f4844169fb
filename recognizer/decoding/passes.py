"""One pass of the decoder over a domain's graph, with its open classes filled."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lexicon_db import pronounce
from lexicon_db.sounds.phones import PHONE_IDS
from recognizer.decoding.beam import Classes, decode
from recognizer.decoding.lattice import Lattice, Path
from recognizer.domain.definition import OTHER
from recognizer.graph.grammar import Grammar, Kind, Term
from recognizer.graph.network import Network, join
from recognizer.graph.tree import Sounds, word_tree
from recognizer.settings import TUNED

_OFTEN_DROPPED = 100
_HISSES = [PHONE_IDS["S"], PHONE_IDS["Z"]]
_SHORTEST_WITHOUT_HISS = 3  # phones


def with_faint_endings(sounds: Sounds) -> Sounds:
    """Add each pronunciation that ends in /s/ or /z/ without it.

    A telephone line stops at 3.4 kHz, and leaves little of those sounds.
    """
    last = np.count_nonzero(sounds.phones, axis=1) - 1
    endings = sounds.phones[np.arange(len(last)), last]
    is_hiss = (endings == _HISSES[0]) | (endings == _HISSES[1])
    rows = np.flatnonzero(is_hiss & (last >= _SHORTEST_WITHOUT_HISS))
    if not len(rows):
        return sounds
    faint = sounds.take(rows)
    faint.phones[np.arange(len(rows)), last[rows]] = 0
    faint.cost[:] += TUNED.faint_ending_cost
    return Sounds(*map(np.concatenate, zip(sounds, faint, strict=True)))


@dataclass(frozen=True, eq=False)
class Slot:
    """Words for one class, and the cost of choosing each."""

    class_name: str
    kind: Kind
    texts: Sequence[str]
    sounds: Sounds
    costs: np.ndarray

    @classmethod
    def of_guesses(cls, costs: Mapping[str, float]) -> "Slot":
        """Words from outside the domain, each with its cost."""
        texts = list(costs)
        sounds = Sounds.of(map(pronounce, texts))
        return cls(OTHER, Kind.OTHER, texts, sounds, np.array([*costs.values()]))


@dataclass(frozen=True, eq=False)
class Spliced:
    """The domain's graph with some slots laid after it. Nothing is composed."""

    grammar: Grammar
    network: Network
    terms: list[Term]
    slot_costs: np.ndarray  # what each word paid to be chosen from its slot
    ways: tuple[tuple[str, int], ...] = ()  # each slot's class and first state

    @classmethod
    def bare(cls, grammar: Grammar) -> "Spliced":
        """The domain's graph with no slots."""
        no_costs = np.zeros(len(grammar.terms))
        return cls(grammar, grammar.network, grammar.terms, no_costs)

    def adding(self, slots: Iterable[Slot]) -> "Spliced":
        """A copy in which each slot's words can also fill its class."""
        filled = [slot for slot in slots if len(slot.texts)]
        terms, trees = list(self.terms), []
        for slot in filled:
            trees.append(word_tree(slot.sounds, slot.costs, len(terms)))
            terms += [Term(text, slot.kind, slot.class_name) for text in slot.texts]
        network, starts = join([self.network, *trees])
        classes = [slot.class_name for slot in filled]
        ways = tuple(zip(classes, starts[1:].tolist(), strict=True))
        costs = np.concatenate([self.slot_costs, *(slot.costs for slot in filled)])
        return Spliced(self.grammar, network, terms, costs, self.ways + ways)

    def decode(
        self,
        costs: np.ndarray,
        expect: str | None,
        loops: Mapping[str, float],
        beam: float,
        most: int,
        only: Collection[int] | None = None,
    ) -> "Pass":
        """Search the graph for frames with these costs.

        `loops` has the cost of entering each open class's OOV loop; the others are
        shut. `only` limits the words of the domain itself.
        """
        start = self.grammar.start(expect, loops)
        classes = self._classes(loops)
        word_costs = self._word_costs(only)
        lattice = decode(costs, self.network, start, classes, word_costs, beam, most)
        return Pass(self, lattice)

    def _classes(self, loops: Mapping[str, float]) -> Classes:
        """For each class, the start and cost of each graph that fills it."""
        grammar = self.grammar
        rows = []
        for name in grammar.classes:
            row = [(start, 0.0) for owner, start in self.ways if owner == name]
            if name in loops or name not in grammar.open_classes:
                row.append((grammar.fillers[name], loops.get(name, 0.0)))
            rows.append(row)
        width = max(1, *map(len, rows))
        table = np.array([row + [(-1, 0.0)] * (width - len(row)) for row in rows])
        return Classes(
            start=table[:, :, 0].astype(np.int32),
            cost=table[:, :, 1].astype(np.float32),
        )

    def _word_costs(self, only: Collection[int] | None) -> np.ndarray:
        """An infinite cost for each word of the domain that is shut out."""
        if only is None:
            return np.zeros(0, np.float32)
        costs = np.full(len(self.grammar.terms), np.inf, np.float32)
        costs[[word for word in only if word < len(costs)]] = 0
        return costs


@dataclass(frozen=True, eq=False)
class Pass:
    """A lattice, with the graph that tells what its word numbers mean."""

    graph: Spliced
    lattice: Lattice

    def terms(self, path: Path) -> list[Term]:
        """What each word of a path means."""
        return [self.graph.terms[step.word] for step in path.steps]

    def text(self, path: Path) -> str:
        """A path's words, as they are spoken."""
        return " ".join(term.text for term in self.terms(path))


def tang_words(grammar: Grammar, paths: Iterable[Path]) -> set[int]:
    """Tang's base lexicon: the N-best list's words, and those often dropped.

    A new domain has no recordings to count a first pass's drops in, so its commonest
    short words stand for them.
    """
    counts = grammar.model.counts[()]

    def common_and_short(word: int) -> float:
        text = grammar.terms[word].text
        return counts[text] / len(text) ** 2

    words = [n for n, term in enumerate(grammar.terms) if term.kind is Kind.WORD]
    words.sort(key=common_and_short, reverse=True)
    heard = {step.word for path in paths for step in path.steps}
    return heard.union(words[:_OFTEN_DROPPED])
