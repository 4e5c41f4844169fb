"""The fitted weights that turn evidence into scores and confidences."""

import json
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.settings import TUNED, WEIGHTS


@dataclass(frozen=True)
class Weights:
    quick: Mapping[str, float]  # rank hypotheses without Whisper's decoder
    full: Mapping[str, float]  # and with it
    listed: Mapping[str, float]  # the log odds that any listed name was said at all
    words: Mapping[str, float]  # and that our words are right, where Whisper's differ


@cache
def load_weights(name: str) -> Weights:
    """For one model alone, or "joined" for the last stage of the cascade."""
    return Weights(**json.loads((WEIGHTS / f"scoring-{name}.json").read_text()))


def weigh(weights: Mapping[str, float], evidence: Mapping[str, float]) -> float:
    """The weighted sum of the evidence."""
    return sum(weights.get(key, 0.0) * value for key, value in evidence.items())


def chance(weights: Mapping[str, float], evidence: Mapping[str, float]) -> float:
    """The probability whose log odds are the weighted sum of the evidence."""
    return 1 / (1 + math.exp(-max(weigh(weights, evidence), -50)))


def ranked(
    hypotheses: Sequence[Hypothesis], weights: Mapping[str, float]
) -> list[Hypothesis]:
    """Give each its probability among the others, and sort them best first.

    Probability is split many ways, among names and among the words around them. So
    whenever some name is likelier than none, the names with most in all take the lead.
    """
    scores = np.array([weigh(weights, each.evidence) for each in hypotheses])
    probabilities = np.exp(scores - np.logaddexp.reduce(scores)).tolist()
    for hypothesis, probability in zip(hypotheses, probabilities, strict=True):
        hypothesis.probability = probability
    _divide_homophones(hypotheses)
    ordered = sorted(hypotheses, key=lambda hypothesis: -hypothesis.probability)
    by_names: dict[tuple[str, ...], list[Hypothesis]] = defaultdict(list)
    for hypothesis in ordered:
        if names := tuple(heard.name.spoken for heard in hypothesis.names):
            by_names[names].append(hypothesis)
    if sum(map(_total, by_names.values())) > 0.5:
        leader = max(by_names.values(), key=_total)[0]
        ordered.sort(key=lambda hypothesis: hypothesis is not leader)
    return ordered


def _total(hypotheses: Sequence[Hypothesis]) -> float:
    return sum(hypothesis.probability for hypothesis in hypotheses)


def _divide_homophones(hypotheses: Sequence[Hypothesis]) -> None:
    """Names that sound the same are namesakes: size decides between them, not score."""
    groups = defaultdict(list)
    for hypothesis in hypotheses:
        groups[hypothesis.sound].append(hypothesis)
    for group in groups.values():
        if len(group) > 1:
            pulls = [math.prod(map(_pull, each.names)) for each in group]
            total = _total(group)
            for hypothesis, pull in zip(group, pulls, strict=True):
                hypothesis.probability = total * pull / sum(pulls)


def _pull(name: HeardName) -> float:
    """Its size, and more if famous: few who say "Pittsburgh" mean a Pittsburg."""
    log_gain = name.name.boost + TUNED.homophone_fame * name.fame
    if name.in_region < 0:
        log_gain -= TUNED.homophone_elsewhere_cost
    return sum(name.sizes) * math.exp(log_gain)
