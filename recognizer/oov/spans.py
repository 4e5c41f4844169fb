"""Where in a lattice a rare name may be, and which regions were heard beside it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.decoding.lattice import Path, Step
from recognizer.decoding.passes import Pass
from recognizer.graph.grammar import Term
from recognizer.oov.detectors import ScoredSpan

# Frames. Off the best path, briefer links are clicks and the edges of other words.
_SHORTEST = 4
_TRUSTED, _DOUBTED = 0.02, 0.5  # scores of the detector
_ON_BEST_PATH = 0.01  # an excess that is only rounding
# What counts against a span's claim to a region, in frames of distance.
_FRAMES_PER_EXCESS = 4
_REGION_FIRST = 10


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch to search for a name.

    Its edges are uncertain, so every frame has a cost for starting there and one for
    ending there.
    """

    class_name: str
    start: int
    end: int
    first_pass: str
    excess: float  # how much dearer the best path through it is than the best of all
    start_costs: np.ndarray
    end_costs: np.ndarray


def find_spans(
    first: Pass, unknown: Sequence[ScoredSpan], class_name: str, beam: float, most: int
) -> list[Span]:
    """Group the links that could be a name of the class into at most `most` spans."""
    lattice, terms = first.lattice, first.graph.terms
    links, costs = _candidates(first, unknown, class_name, beam)
    starts, ends = lattice.frames_of(links)

    # A span's core is the cheapest link that overlaps no earlier core.
    cores: list[int] = []
    overlaps = []
    free = np.ones(len(links), bool)
    while free.any() and len(cores) < most:
        core = int(np.where(free, costs, np.inf).argmin())
        overlap = np.minimum(ends, ends[core]) - np.maximum(starts, starts[core])
        free &= overlap <= 0
        cores.append(core)
        overlaps.append(overlap)

    # Every other link offers its edges to the core that it overlaps most.
    spans = []
    frames = lattice.frame[-1] + 1
    for core, overlap in zip(cores, overlaps, strict=True):
        own = (overlap > 0) & (overlap == np.max(overlaps, axis=0))
        extra = costs[own] - costs[core]
        span = Span(
            class_name=class_name,
            start=int(starts[core]),
            end=int(ends[core]),
            first_pass=terms[lattice.word[links[core]]].text,
            excess=float(costs[core]),
            start_costs=_least_by_frame(frames, starts[own], extra),
            end_costs=_least_by_frame(frames, ends[own], extra),
        )
        spans.append(span)
    return sorted(spans, key=lambda span: span.start)


def anywhere(class_name: str, frames: int) -> Span:
    """A span that may start and end at any frame.

    The first pass knows some words of a long name, such as its numbers, and so cuts it
    into pieces.
    """
    free = np.zeros(frames + 1)
    return Span(class_name, 0, frames, "<oov>", 0.0, free, free)


def regions_heard(
    spans: Sequence[Span],
    paths: Sequence[Path],
    terms: Sequence[Term],
    region_class: str | None,
) -> list[tuple[str, ...]]:
    """For each span, the regions in the N-best list that are nearest to it."""
    heard: list[list[str]] = [[] for _ in spans]
    if spans and region_class:
        for step in dict.fromkeys(step for path in paths for step in path.steps):
            term = terms[step.word]
            if term.class_name == region_class and term.value:
                nearest = np.argmin([_distance(span, step) for span in spans])
                heard[int(nearest)].append(term.value)
    return [tuple(dict.fromkeys(regions)) for regions in heard]


def _distance(span: Span, region: Step) -> float:
    """A region usually follows its name, and belongs to a likely span if it can."""
    if region.start > span.start:
        gap = abs(region.start - span.end)
    else:
        gap = _REGION_FIRST + 2 * abs(span.start - region.end)
    return span.excess * _FRAMES_PER_EXCESS + gap


def _least_by_frame(frames: int, at: np.ndarray, costs: np.ndarray) -> np.ndarray:
    least = np.full(frames, np.inf)
    np.minimum.at(least, at, costs)
    return least


def _candidates(
    first: Pass, unknown: Sequence[ScoredSpan], class_name: str, beam: float
) -> tuple[np.ndarray, np.ndarray]:
    """The links that may be a name, each with a cost for taking it as one.

    OOVs count, and so do frequent names, which may stand in for a rarer one. The
    detector adds the words that it doubts, and takes away unlikely links over words
    that it trusts.
    """
    lattice = first.lattice
    excess = lattice.excess()
    links = np.flatnonzero((excess <= beam) & (lattice.word >= 0))
    words, word_of = np.unique(lattice.word[links], return_inverse=True)
    terms = [first.graph.terms[word] for word in words]
    of_class = np.array([term.class_name == class_name for term in terms], bool)
    is_unknown = np.array([term.is_unknown for term in terms], bool)
    is_best = excess[links] < _ON_BEST_PATH

    # The detector's mean score over each link's frames.
    doubt = np.zeros(lattice.frame[-1] + 1)
    for span in unknown:
        doubt[span.start : span.end] = span.score
    running = np.concatenate([[0], np.cumsum(doubt)])
    starts, ends = lattice.frames_of(links)
    scores = (running[ends] - running[starts]) / (ends - starts)

    doubted = is_unknown[word_of] | ((scores > _DOUBTED) & is_best)
    cost_if_no_name = np.where(doubted, beam / 2, np.inf)
    costs = excess[links] + np.where(of_class[word_of], 0, cost_if_no_name)
    kept = costs <= np.where(scores < _TRUSTED, beam * 2 / 3, beam)
    kept &= (ends - starts >= _SHORTEST) | is_best
    return links[kept], costs[kept]
