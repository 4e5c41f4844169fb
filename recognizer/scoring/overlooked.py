"""Likely names that the beam search dropped, put back among the hypotheses.

The search prunes by sound alone, so "Orlando" is lost if its first syllable is faint.
Its size, or Whisper's having written it, would have made up for that in the ranking.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from recognizer.decoding.ctc import ctc_costs
from recognizer.scoring.hypothesis import HeardName, Hypothesis, PathReader
from recognizer.search.class_names import Shortlist
from recognizer.settings import TUNED


def overlooked(
    ranked: Sequence[Hypothesis],
    likely: Mapping[str, Sequence[Shortlist]],
    reader: PathReader,
) -> list[Hypothesis]:
    """The leading hypotheses again, each with one of the `likely` names swapped in."""
    known = {tuple(hypothesis.terms) for hypothesis in ranked}
    added = []
    for hypothesis in _leaders(ranked):
        for heard in hypothesis.names:
            frames = reader.posteriors[hypothesis.room_of(heard)]
            for names in likely[heard.class_name]:
                for spoken in _rivals(heard, names, frames):
                    swapped = reader.with_name(hypothesis, heard, spoken)
                    if swapped and tuple(swapped.terms) not in known:
                        known.add(tuple(swapped.terms))
                        added.append(swapped)
    return added


def _leaders(ranked: Sequence[Hypothesis]) -> list[Hypothesis]:
    """The best hypotheses with names that differ in the words around those."""
    best: dict[tuple[str, ...], Hypothesis] = {}
    for hypothesis in ranked:
        if hypothesis.names and hypothesis.probability > TUNED.swap_least_probability:
            best.setdefault(tuple(term.token for term in hypothesis.terms), hypothesis)
    return list(best.values())[: TUNED.swap_wordings]


def _rivals(heard: HeardName, names: Shortlist, frames: np.ndarray) -> Iterator[str]:
    """Those of the names that fit the frames best, and not far worse than `heard`."""
    is_beyond_doubt = heard.fame and heard.misfit < TUNED.safe_misfit * len(
        heard.phones
    )
    if is_beyond_doubt or not len(names.spoken) or not len(frames):
        return
    relative = frames / frames.max(axis=1, keepdims=True)
    misfits = np.full(len(names.spoken), np.inf)
    of_sounds = ctc_costs(relative, names.sounds.phones) + names.sounds.cost
    np.minimum.at(misfits, names.sounds.owner, of_sounds)
    for at in np.argsort(misfits + names.prior_cost)[: TUNED.swapped_names]:
        if misfits[at] < heard.misfit + TUNED.swap_beam:
            yield names.spoken[at]
