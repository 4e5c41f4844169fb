"""What the words of a hypothesis say for or against it, apart from the sound."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recognizer.graph.class_models import start_history
from recognizer.graph.grammar import HESITATIONS, STRAY, Grammar, Kind, Term
from recognizer.graph.ngram import END, START, History, Ngram
from recognizer.results import Context
from recognizer.settings import TUNED

_UNLIKELY_TOPIC = 0.007


class Judgement(NamedTuple):
    evidence: dict[str, float]  # for ranking
    surprises: list[float]  # the cost of each term, and of the ending
    strays: list[bool]  # whether each term is a word that the domain lacks


class LanguageJudge:
    """Judges the hypotheses of one utterance.

    Each topic has a language model of its own, which counts for as much as it explains
    the first pass.
    """

    def __init__(
        self, grammar: Grammar, first_pass: Sequence[Term], context: Context
    ) -> None:
        self._grammar, self._expect = grammar, context.expect
        self._first = self._tokens(first_pass)
        self._costs: dict[tuple[int, History], float] = {}
        self._judged: dict[tuple[str, ...], Judgement] = {}
        self.topics = self._likely_topics(context.topic)

    def judge(self, terms: Sequence[Term]) -> Judgement:
        """Hypotheses that differ only in their names get the same judgement."""
        tokens = self._tokens(terms)
        if tokens not in self._judged:
            start = start_history(self._expect)
            surprises = self._each_cost(self._grammar.model, tokens, start)
            evidence = self._evidence(tokens, [term.kind for term in terms])
            strays = [token == STRAY for token in tokens]
            evidence["guesses"] = sum(strays)
            # In a request that names something, the domain's words are the likelier.
            has_names = any(term.kind is Kind.NAME for term in terms)
            evidence["guesses_beside_names"] = sum(strays) * has_names
            evidence["language"] = sum(surprises)
            self._judged[tokens] = Judgement(evidence, surprises, strays)
        return self._judged[tokens]

    def lead_over(
        self, terms: Sequence[Term], disputed: range, words: Sequence[str]
    ) -> float:
        """How much dearer the sentence is with `words` in place of some terms."""
        tokens, start = self._tokens(terms), start_history(self._expect)
        others = map(self._grammar.token_of, words)
        changed = (*tokens[: disputed.start], *others, *tokens[disputed.stop :])
        cost = sum(self._each_cost(self._grammar.model, changed, start))
        return cost - sum(self.judge(terms).surprises)

    def _evidence(self, tokens: tuple[str, ...], kinds: list[Kind]) -> dict[str, float]:
        general = sum(self._each_cost(self._grammar.model, tokens))
        by_topic = [
            math.log(share) - sum(self._each_cost(self._grammar.topics[topic], tokens))
            for topic, share in self.topics.items()
        ]
        mixed = np.logaddexp.reduce([-general, *by_topic]) - math.log(2)
        agreed = tokens == self._first
        return {
            "topic": float(-mixed - general),
            "agreed": agreed,
            "plainly_agreed": agreed and Kind.NAME not in kinds,
            "words": sum(not token.startswith("{") for token in tokens),
            "bare": kinds in ([Kind.NAME], [Kind.NAME, Kind.MEMBER]),
        }

    def _likely_topics(self, ongoing: str | None) -> dict[str, float]:
        models = self._grammar.topics
        scores = {
            topic: math.log(sum(model.counts[()].values())) - model.cost(self._first)
            for topic, model in models.items()
        }
        if ongoing in scores:
            scores[ongoing] += TUNED.ongoing_topic_bonus
        total = np.logaddexp.reduce([*scores.values(), -np.inf])
        shares = {topic: math.exp(score - total) for topic, score in scores.items()}
        return {topic: p for topic, p in shares.items() if p > _UNLIKELY_TOPIC}

    def _each_cost(
        self, model: Ngram, tokens: Sequence[str], start: History = (START,)
    ) -> list[float]:
        """A hesitation may come anywhere, and leaves what is expected as it was."""
        gram, costs = start, []
        for token in (*tokens, END):
            if token in HESITATIONS:
                costs.append(TUNED.hesitation_cost)
                continue
            gram = (*gram, token)[-model.order :]
            key = id(model), gram
            if key not in self._costs:
                self._costs[key] = -math.log(model.probability(gram[:-1], gram[-1]))
            costs.append(self._costs[key])
        return costs

    def _tokens(self, terms: Sequence[Term]) -> tuple[str, ...]:
        """A word of the domain's is judged as one, even if Whisper guessed it."""
        return tuple(
            self._grammar.token_of(term.text) if term.kind is Kind.OTHER else term.token
            for term in terms
        )
