"""How many calls this machine holds, judged by a short trial when the server starts."""

import math
import time

import numpy as np

from recognizer import Audio, Recognizer
from recognizer.acoustic.whisper_graph import on_one_core

_RATE = 16_000
_TRIAL_SECONDS = 3
_TRIALS = 3
# The processor time of a whole question and its reply, as a multiple of one trial's.
# It was measured with `benchmarks.calls --calls 20` and the default cascade.
_QUESTION_COST = 20.0
_ASKS_EVERY = 12.0  # seconds: a question, the wait, and a short reply
_FEWEST_PER_CORE = 2


def trial_seconds(recognizer: Recognizer) -> float:
    """The processor time of the first acoustic model on three seconds of noise.

    It is this thread's own time, so other work on the machine hardly changes it.
    """
    noise = np.random.default_rng(0).normal(0, 0.1, _TRIAL_SECONDS * _RATE)
    audio = Audio(noise.astype(np.float32), _RATE)
    times = []
    with on_one_core():
        for _ in range(_TRIALS):
            began = time.thread_time()
            recognizer.listen(audio)
            times.append(time.thread_time() - began)
    return min(times)


def calls_held(trial: float, cores: int, most: int) -> int:
    """The calls that would just fill the cores, if a trial takes `trial` seconds."""
    per_core = max(_FEWEST_PER_CORE, _ASKS_EVERY / (_QUESTION_COST * trial))
    return min(most, math.floor(cores * per_core))
