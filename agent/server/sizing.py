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
# It was measured with `benchmarks.calls --calls 10` and the default cascade. A run
# that overloads the server understates it, since unanswered questions cost little.
_QUESTION_COST = 30.0
_USABLE_SHARE = 0.75  # of the cores; questions come in bursts, which queue beyond it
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
    """The calls that the cores can keep up with, if a trial takes `trial` seconds."""
    share_of_one_call = _QUESTION_COST * trial / _ASKS_EVERY
    per_core = max(_FEWEST_PER_CORE, _USABLE_SHARE / share_of_one_call)
    return min(most, math.floor(cores * per_core))
