"""Run every stage once, so that no caller waits for a model or a kernel to load."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lexicon_db import pronounce
from lexicon_db.sounds.phones import PHONE_IDS
from recognizer.acoustic.interface import SpeechModel
from recognizer.audio import Audio
from recognizer.two_pass import Task, TwoPass

MADE_UP_NAME = "whistlestopville"  # in no dictionary, so letter-to-sound runs too
_RATE = 8000


def rehearse(task: Task, models: Sequence[SpeechModel]) -> None:
    """Each model listens to a second of noise, and then decodes a made-up name."""
    noise = np.random.default_rng(0).normal(0, 0.1, _RATE).astype(np.float32)
    phones = pronounce(MADE_UP_NAME)[0].phones
    report = None
    for model in models:
        utterance = model.listen(Audio(noise, _RATE))
        posteriors = np.zeros_like(utterance.posteriors)
        labels = [PHONE_IDS[phone] for phone in phones]
        labels += [0] * (len(posteriors) - len(labels))
        posteriors[np.arange(len(posteriors)), labels] = 1
        run = TwoPass(task, model, replace(utterance, posteriors=posteriors), report)
        report = run.begin().finish()
        if run.proofreader:
            run.proofreader.write()
