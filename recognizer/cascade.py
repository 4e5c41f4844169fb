"""The smaller model listens first, and the larger one only when that is unsure."""

import copy
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from recognizer.acoustic.interface import SpeechModel
from recognizer.acoustic.utterance import Utterance
from recognizer.graph.grammar import Kind
from recognizer.oov.detectors import score_between
from recognizer.results import Transcript, Word
from recognizer.scoring.triage import wants_a_larger_model
from recognizer.two_pass import TwoPass

_base_only = ContextVar("base_only", default=False)


@contextmanager
def base_only(wanted: bool = True) -> Iterator[None]:
    """Keep work begun in the block from the larger model: a last resort under load."""
    token = _base_only.set(wanted)
    try:
        yield
    finally:
        _base_only.reset(token)


def allowed(models: Sequence[SpeechModel]) -> Sequence[SpeechModel]:
    """Those of the cascade's models that may be used now."""
    return models[:1] if _base_only.get() else models


@dataclass(frozen=True, eq=False)
class Glance:
    """A first reading of some audio, which `Recognizer.finish` goes on from.

    Its transcript has no entities. "<oov>" stands for a name that is not frequent, and
    "<unk>" for words outside the domain.
    """

    utterance: Utterance
    transcript: Transcript
    _run: TwoPass = field(repr=False)


def glance_at(run: TwoPass) -> Glance:
    """Run the first pass, and report its best path."""
    run.begin()
    words: list[Word] = []
    for term, step in zip(run.first_terms, run.paths[0].steps, strict=True):
        start, end = run.utterance.times(step.start, step.end)
        start = min(max(start, words[-1].end), end) if words else start
        confidence = 1 - score_between(run.unknown, step.start, step.end)
        class_name = None if term.kind is Kind.OTHER else term.class_name
        words.append(Word(term.text, start, end, confidence, class_name, term.value))
    text = " ".join(word.text for word in words)
    total = run.utterance.listening_seconds + sum(run.seconds.values())
    transcript = Transcript(
        text=text,
        first_pass=text,
        words=tuple(words),
        seconds=_seconds([run], total),
        models=(run.model.name,),
    )
    return Glance(run.utterance, transcript, run)


def finish(glance: Glance, models: Sequence[SpeechModel]) -> Transcript:
    """Go on from a glance, which stays as it is. It was made by `models[0]`."""
    began = time.perf_counter()
    searcher = copy.copy(glance._run)  # the last run that made both passes
    searcher.seconds = dict(searcher.seconds)
    task, runs, hurried = searcher.task, [searcher], False
    report, words = searcher.finish(), glance.transcript.words
    for model in models[1:]:
        if not wants_a_larger_model(report, words, task.context, task.settings):
            break
        if model not in allowed(models):
            hurried = True
            break
        run = TwoPass(task, model, model.listen(glance.utterance.audio), report)
        runs.append(run)
        if reworded := run.reworded():
            report = reworded
        else:
            searcher, report = run, run.begin().finish()
    total = glance.transcript.seconds["total"] + time.perf_counter() - began
    return replace(
        report.transcript(glance.utterance),
        first_pass=" ".join(term.text for term in searcher.first_terms),
        spans=tuple(searcher.spans),
        seconds=_seconds(runs, total),
        models=tuple(run.model.name for run in runs),
        hurried=hurried,
    )


def _seconds(runs: Sequence[TwoPass], total: float) -> dict[str, float]:
    stages: Counter[str] = Counter()
    for run in runs:
        stages.update({"acoustic": run.utterance.listening_seconds, **run.seconds})
    return {"audio": runs[0].utterance.seconds, "total": total, **stages}
