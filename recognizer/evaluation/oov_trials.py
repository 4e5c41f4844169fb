"""Put labelled speech through the first pass, and keep what the measures need."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from recognizer.acoustic.utterance import Utterance
from recognizer.evaluation.manifest import Labelled
from recognizer.evaluation.oov_reference import Said, aligned, overlap, words_said
from recognizer.first_pass import FirstPass
from recognizer.graph.ngram import Ngram
from recognizer.oov.confusion import Bin, confusion_network
from recognizer.oov.detectors import Detector, ScoredSpan, scored_spans
from recognizer.oov.transcription import transcribe_unknown


@dataclass(frozen=True, eq=False)
class Case:
    """One recording, heard and aligned. It serves every model with one vocabulary."""

    labelled: Labelled
    utterance: Utterance
    said: Sequence[Said]


@dataclass(frozen=True, eq=False)
class Trial:
    """What one first pass made of one case."""

    said: Sequence[Said]
    bins: Sequence[Bin]
    model: Ngram
    # By bin, the phones where an <oov> lies on an unknown word.
    transcriptions: dict[int, tuple[str, ...]]
    seconds: float  # of processor time, for the first pass and its bins

    def spans(self, detector: Detector) -> list[ScoredSpan]:
        """A detector's score for each bin."""
        return scored_spans(self.bins, self.model, detector)


def vocabulary_of(first_pass: FirstPass) -> set[str]:
    """Every word and name that the first pass can hear."""
    return {term.text for term in first_pass.graph.terms}


def cases_of(
    first_pass: FirstPass, heard: Iterable[tuple[Labelled, Utterance]]
) -> Iterator[Case]:
    """Align each recording. One that is too short for its transcript is left out."""
    vocabulary = vocabulary_of(first_pass)
    for labelled, utterance in heard:
        words = words_said(
            labelled.transcript or " ".join(labelled.names), labelled.names, vocabulary
        )
        if (said := aligned(words, first_pass.costs(utterance))) is not None:
            yield Case(labelled, utterance, said)


def foretold(cases: Iterable[Case]) -> tuple[str, ...]:
    """What the oracle is told."""
    return tuple(
        sorted({word.text for case in cases for word in case.said if word.unknown})
    )


def trial_of(
    first_pass: FirstPass,
    case: Case,
    expect: str | None = None,
    transcribe: bool = True,
) -> Trial:
    """Decode a case. If `transcribe`, the phones of its unknown words are too."""
    began = time.process_time()
    first = first_pass.decode(case.utterance, case.labelled.expect or expect)
    bins = confusion_network(first)
    seconds = time.process_time() - began
    grammar, costs = first.graph.grammar, first_pass.costs(case.utterance)
    transcriptions = {
        at: transcribe_unknown(grammar, costs[each.start : each.end])
        for at, each in enumerate(bins if transcribe else ())
        if each.best.is_unknown
        and any(word.unknown and overlap(word, each) > 0 for word in case.said)
    }
    return Trial(case.said, bins, grammar.model, transcriptions, seconds)
