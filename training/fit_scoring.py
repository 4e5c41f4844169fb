"""Fit the weights that rank hypotheses and calibrate confidence, on the tuning sets.

    python -m training.fit_scoring WORK LEXICON

LEXICON is the gazetteer with WORK/tuning-towns.tsv imported on top. To decode the sets
again under the new weights, delete WORK/findings.
"""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.optimize import minimize
from scipy.special import expit

from lexicon_db import spoken_form
from recognizer.evaluation.manifest import Labelled
from recognizer.scoring.disputes import evidence_for_ours
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import stretches
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.joining import add_earlier_belief
from recognizer.scoring.weights import Weights
from recognizer.settings import WEIGHTS
from training.tuning_cases import Case, is_rescored, reported, tuning_sets

Bounds = dict[str, tuple[float | None, float | None]]


class Example(NamedTuple):
    labelled: Labelled
    findings: Findings
    weight: float  # by its set


# Calls hold more ordinary questions than the tuning sets do, and fewer unlisted names.
_SET_WEIGHTS = {
    "mix": 1.2,
    "names": 0.9,
    "cities": 1.5,
    "words": 1.5,
    "unlisted": 0.5,
    "chatter": 0.6,
}
# To act on the wrong person, stop or dose is worse than to ask.
_OWN_LISTS, _UNLISTED_WEIGHT = ("people", "directory", "bus-stops", "pharmacy"), 2.5

# Where the tuning data says little, base's weights stay near these.
_RANKING = {"path": -0.5, "prior": 0.7, "in_region": 3.0, "topic": -0.3}
_RANKING |= dict.fromkeys(
    """language words guesses guesses_beside_names bare agreed names misfit phones
    fame""".split(),
    0.0,
)
_EXPECTED = Weights(_RANKING, _RANKING | {"whisper": 0.3, "tokens": 0.5}, {}, {})
_OF_BASE = {"earlier_misfit": 0.0, "earlier_belief": 0.0}
_RANKING_PULL, _LISTED_PULL, _WORDS_PULL = 2.0, 1.0, 1.0
# Not fitted, because the tuning sets are unlike calls here: nobody in them is wrong
# about a state, and rare names outnumber "help" and "cancel".
_WRONG_REGION = {"out_of_region": -2.5}
_FIXED = _WRONG_REGION | {"plainly_agreed": 2.0}
# Some evidence can only speak for a name, or only against it. Without these bounds a
# small tuning set would turn some round. The last three are held back because rare
# names said alone are far commoner in tuning than in calls.
_FOR = """agreed odds named_odds in_region earlier_belief written_alike asked_for
    familiar fame_in_sentence""".split()
_AGAINST = """misfit misfit_per_phone earlier_misfit earlier_misfit_per_phone overhang
    log_shortfall shortfall_per_phone strays stray_before stray_after name_beside
    doubt_beside surprise surprise_before surprise_here surprise_after written_as_words
    written_as_rival written_longer written_fits_better
    written_otherwise_surely""".split()
_BOUNDS: Bounds = {
    **dict.fromkeys(_FOR, (0.0, None)),
    **dict.fromkeys(_AGAINST, (None, 0.0)),
    "bare": (None, 1.5),
    "prior": (0.6, None),
    "fame": (0.6, None),
    # Few tuning sentences lie outside the domain, where Whisper's words should win.
    "sentence_surprise": (None, -0.25),
}
# Every tuning town that is said with its state is listed, as is not so in calls.
_LISTED_BOUNDS: Bounds = _BOUNDS | {"in_region": (0.0, 2.3), "fame": (0.4, None)}

Loss = Callable[[np.ndarray], tuple[float, np.ndarray]]  # and its slope


def fit_all(cases: Sequence[Case]) -> dict[str, Weights]:
    """The weights of base alone, of small alone, and of small after base.

    Small hears fewer clips, so its weights are drawn towards base's.
    """
    base = fit([_example(case, case.base) for case in cases])
    by_small = [_example(case, case.small) for case in cases if case.small]
    small = fit(by_small, base)
    for case in cases:
        if case.small:
            add_earlier_belief(case.small.hypotheses, reported(case.base, base))
    joined = fit(by_small, small, joined=True)
    # Often small only writes its text, which then meets base's hypotheses.
    reworded = [
        _example(case, replace(case.base, free=case.small.free))
        for case in cases
        if case.small and case.base.free
    ]
    words = fit_words([*by_small, *reworded], base.words)
    return {"base": base, "small": small, "joined": replace(joined, words=words)}


def fit(
    examples: Sequence[Example], expected: Weights = _EXPECTED, joined: bool = False
) -> Weights:
    """With `joined`, the smaller model's evidence counts too."""
    more = _OF_BASE if joined else {}
    rescored = [each for each in examples if is_rescored(each.findings)]
    quick = fit_ranking(examples, {**expected.quick, **more})
    full = fit_ranking(rescored, {**expected.full, **more})
    listed = fit_listed(examples, replace(expected, quick=quick, full=full), joined)
    return Weights(quick, full, listed, fit_words(examples, expected.words))


def fit_ranking(
    examples: Sequence[Example], expected: Mapping[str, float]
) -> dict[str, float]:
    """Favour the hypotheses with the right names and the fewest wrong words."""
    keys, lists = [key for key in expected if key not in _FIXED], []
    for labelled, findings, weight in examples:
        errors = np.array([_errors(labelled, each) for each in findings.hypotheses])
        if np.isfinite(errors.min()):
            rows = [hypothesis.evidence for hypothesis in findings.hypotheses]
            evidence = _matrix(rows, [*keys, *_FIXED])
            lists.append((evidence, errors == errors.min(), weight))
    start = np.array([expected[key] for key in keys])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        total = _RANKING_PULL * np.sum((weights - start) ** 2)
        slope = 2 * _RANKING_PULL * (weights - start)
        for evidence, right, weight in lists:
            scores = evidence @ [*weights, *_FIXED.values()]
            everything = np.logaddexp.reduce(scores)
            wanted = np.logaddexp.reduce(scores[right])
            among_right = np.exp(np.where(right, scores - wanted, -np.inf))
            total += weight * (everything - wanted)
            pull = np.exp(scores - everything) - among_right
            slope = slope + weight * (pull @ evidence)[: len(keys)]
        return total, slope

    return _best(keys, loss, start) | _FIXED


def fit_listed(
    examples: Sequence[Example], expected: Weights, joined: bool
) -> dict[str, float]:
    """The likeliest weights under confidence = share * logistic(evidence)."""
    rows, shares, right, counts = [], [], [], []
    for labelled, findings, weight in examples:
        for found in reported(findings, expected).contests:
            if found.ceiling < 1:
                continue  # a rule has already made a question of it
            rows.append(found.evidence)
            counts.append(weight)
            shares.append(found.share * 0.999)
            right.append(is_said(found.winner, labelled))
    keys = sorted(set(expected.listed).union(*rows) - _WRONG_REGION.keys())
    keys = [key for key in keys if joined or not key.startswith("earlier")]
    evidence = _matrix(rows, keys)
    offsets = _matrix(rows, list(_WRONG_REGION)) @ [*_WRONG_REGION.values()]
    pulls = np.array([_LISTED_PULL * (key != "bias") for key in keys])
    (start,) = _matrix([expected.listed], keys)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        listed = expit(evidence @ weights + offsets)
        confidence = np.array(shares) * listed + 1e-9
        likelihood = np.where(right, confidence, 1 - confidence)
        by_score = np.where(right, 1, -1) * confidence * (1 - listed) / likelihood
        total = pulls @ (weights - start) ** 2 - np.log(likelihood) @ counts
        return total, 2 * pulls * (weights - start) - (by_score * counts) @ evidence

    return _best(keys, loss, start, _LISTED_BOUNDS) | _WRONG_REGION


def fit_words(
    examples: Sequence[Example], expected: Mapping[str, float]
) -> dict[str, float]:
    """A logistic regression on disputes, each weighted by the errors at stake."""
    disputes = [each for example in examples for each in _disputes(example)]
    if not disputes:
        return dict(expected)
    keys = sorted(disputes[0][0])
    (start,) = _matrix([expected], keys)
    evidence = _matrix([row for row, _ in disputes], keys)
    saved = np.array([errors for _, errors in disputes])
    signs, stakes = np.sign(saved), np.abs(saved)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        margins = signs * (evidence @ weights)
        total = stakes @ np.logaddexp(0, -margins)
        total += _WORDS_PULL * np.sum((weights - start) ** 2)
        slope = -(stakes * signs * expit(-margins)) @ evidence
        return total, slope + 2 * _WORDS_PULL * (weights - start)

    return _best(keys, loss, start)


def _disputes(example: Example) -> Iterator[tuple[dict[str, float], int]]:
    """The evidence in each dispute over words, and the errors that ours would save."""
    labelled, findings, _ = example
    if not findings.free:
        return
    leader, said = findings.hypotheses[0], spoken_form(labelled.transcript).split()
    named = {name.position for name in leader.names}
    cut = stretches(leader, findings.free)

    def errors(texts: Sequence[str]) -> int:
        return Levenshtein.distance(said, spoken_form(" ".join(texts)).split())

    theirs = [" ".join(stretch.spoken) for stretch in cut]
    for at, stretch in enumerate(cut):
        if not stretch.agreed and named.isdisjoint(stretch.terms):
            ours = [leader.terms[each].text for each in stretch.terms]
            saved = errors(theirs) - errors([*theirs[:at], *ours, *theirs[at + 1 :]])
            yield evidence_for_ours(stretch, leader, findings), saved


def is_said(heard: HeardName, labelled: Labelled) -> bool:
    """Is it one of the names said, in this form or another?"""
    forms = {heard.name.spoken, *(spoken_form(e.name) for e in heard.name.entries)}
    return not forms.isdisjoint(map(spoken_form, labelled.names))


def _example(case: Case, findings: Findings) -> Example:
    weight = _SET_WEIGHTS.get(case.set_name, 1.0)
    if case.set_name in _OWN_LISTS and not case.labelled.names:
        weight *= _UNLISTED_WEIGHT
    return Example(case.labelled, findings, weight)


def _errors(labelled: Labelled, hypothesis: Hypothesis) -> float:
    """Its wrong words, or infinity if its names are wrong."""
    heard = spoken_form(hypothesis.text)
    # "New York" may be heard as a region, and is then no name of the hypothesis.
    regions = {spoken_form(term.text) for term in hypothesis.terms if term.value}
    found = regions | {name.name.spoken for name in hypothesis.names}
    is_whole = found.issuperset(map(spoken_form, labelled.names))
    if not is_whole or not all(is_said(name, labelled) for name in hypothesis.names):
        return np.inf
    said = spoken_form(labelled.transcript)
    errors = Levenshtein.distance(said.split(), heard.split())
    # Wrong words are not the right way to hear chatter: `fit_listed` judges that.
    return errors if labelled.names or not errors else np.inf


def _matrix(rows: Sequence[Mapping[str, float]], keys: Sequence[str]) -> np.ndarray:
    return np.array([[row.get(key, 0.0) for key in keys] for row in rows], float)


def _best(
    keys: Sequence[str], loss: Loss, start: np.ndarray, limits: Bounds = _BOUNDS
) -> dict[str, float]:
    bounds = [limits.get(key, (None, None)) for key in keys]
    weights = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds).x
    return dict(zip(keys, weights.round(3).tolist(), strict=True))


@click.command(help=__doc__)
@click.argument("work", type=click.Path(exists=True, path_type=Path))
@click.argument("lexicon", type=click.Path(exists=True, path_type=Path))
def main(work: Path, lexicon: Path) -> None:
    sets = tuning_sets(work, lexicon)
    first = fit([_example(case, case.base) for each in sets for case in each.by_base()])
    cases = [case for each in sets for case in each.by_both(first)]
    for name, weights in fit_all(cases).items():
        text = json.dumps(asdict(weights), indent=2)
        (WEIGHTS / f"scoring-{name}.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
