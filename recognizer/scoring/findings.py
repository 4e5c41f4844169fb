"""What one model's two passes found: all that a transcript, or a refit, needs."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from recognizer.oov.detectors import ScoredSpan
from recognizer.scoring.free_words import FreeWord
from recognizer.scoring.hypothesis import Hypothesis
from recognizer.scoring.language import LanguageJudge


@dataclass(eq=False)
class Findings:
    hypotheses: Sequence[Hypothesis]  # best first
    posteriors: np.ndarray  # as decoded
    unknown: Sequence[ScoredSpan] = ()  # how far the first pass doubted each word
    frequent: Collection[str] = ()  # the hypotheses' names that the first pass knew
    expect: str | None = None
    free: list[FreeWord] | None = None  # Whisper's own words, if it was asked
    styles: Mapping[str, str] = field(default_factory=dict)  # of the classes
    language: LanguageJudge | None = None  # for weighing other words than these
    written_names: Collection[str] = ()  # the listed names among Whisper's words
