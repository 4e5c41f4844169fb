"""An interpolated n-gram model over weighted sentences, after Hetherington (1995)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from recognizer.domain.definition import END, START

History = tuple[str, ...]


class Ngram:
    """Counts of words after histories, interpolated with those after shorter ones.

    A history is trusted by count / (count + smoothing * distinct followers). Every word
    of the vocabulary has at least `floor` counts.
    """

    def __init__(self, order: int, smoothing: float = 1.0, floor: float = 0.1) -> None:
        self.order = order
        self.counts: dict[History, dict[str, float]] = defaultdict(dict)
        self._totals: dict[History, float] = defaultdict(float)
        self._suggested: dict[History, int] = {}
        self._smoothing, self._floor = smoothing, floor
        self.include([END])

    def include(self, words: Iterable[str]) -> None:
        """Add words to the vocabulary."""
        for word in words:
            if word not in self.counts[()]:
                self.count((), word, self._floor)

    def learn(self, tokens: Sequence[str], weight: float = 1.0) -> None:
        """Count every n-gram of a sentence, its start and end included."""
        self.include(tokens)
        padded = (START, *tokens, END)
        for position in range(1, len(padded)):
            for first in range(max(0, position - self.order + 1), position + 1):
                self.count(padded[first:position], padded[position], weight)

    def count(self, history: History, word: str, weight: float) -> None:
        """Count a word after this one history, and not after its shorter ends."""
        followers = self.counts[history]
        followers[word] = followers.get(word, 0.0) + weight
        self._totals[history] += weight

    def suggest(
        self, history: History, shares: Mapping[str, float], weight: float
    ) -> None:
        """Spread a weight over words that may follow, in proportion to their shares.

        They count as one distinct follower: a long list is no sign of more to come.
        """
        before, total = len(self.counts[history]), sum(shares.values())
        for word, share in shares.items():
            self.count(history, word, weight * share / total)
        added = len(self.counts[history]) - before
        self._suggested[history] = self._suggested.get(history, 0) + max(added - 1, 0)

    def total(self, history: History) -> float:
        """The weight of all that has followed a history."""
        return self._totals.get(history, 0.0)

    def backoff(self, history: History) -> float:
        """The share of probability that this history leaves to the shorter one."""
        distinct = len(self.counts[history]) - self._suggested.get(history, 0)
        unseen = self._smoothing * distinct
        return unseen / (self._totals[history] + unseen)

    def probability(self, history: History, word: str) -> float:
        """The probability of a word after a history of any length."""
        history = self.known_part(history)
        seen = self.counts[history].get(word, 0.0) / self._totals[history]
        if not history:
            return seen or self._floor / self._totals[()]
        backoff = self.backoff(history)
        return (1 - backoff) * seen + backoff * self.probability(history[1:], word)

    def known_part(self, history: History) -> History:
        """The longest end of a history that has been seen."""
        history = history[max(0, len(history) - self.order + 1) :]
        while history not in self.counts:
            history = history[1:]
        return history

    def cost(self, tokens: Sequence[str], start: History = (START,)) -> float:
        """The negative log probability of a whole sentence."""
        padded = (*start, *tokens, END)
        return -sum(
            math.log(self.probability(padded[:at], padded[at]))
            for at in range(1, len(padded))
        )
