"""Detectors that need no training. Their scores rank spans, but are only roughly probabilities."""

from collections.abc import Sequence

import numpy as np

from recognizer.graph.ngram import Ngram
from recognizer.oov.confusion import Bin

_MARGIN_SCALE = 2.0
_EVEN_COUNT = 20.0


def entry_cost(bins: Sequence[Bin], _model: Ngram) -> np.ndarray:
    """Bazzi and Glass (2001) sweep the OOV word's entry cost. One lattice shows where each word flips."""
    return 1 / (1 + np.exp(-np.array([each.margin for each in bins]) / _MARGIN_SCALE))


def active_words(bins: Sequence[Bin], _model: Ngram) -> np.ndarray:
    """Many words compete where none of them fits (Hetherington 1995)."""
    counts = np.array([each.active for each in bins])
    return counts / (counts + _EVEN_COUNT)
