"""Compile numba's kernels during set-up: `python -m recognizer.precompile`.

A list of two names is decoded in a home that is then thrown away. Nothing is
downloaded, and the kernels are kept beside their sources.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lexicon_db.sounds.phones import PHONES
from recognizer.acoustic.utterance import FRAME_SECONDS, Utterance
from recognizer.audio import Audio
from recognizer.compiling.cache import load_grammar
from recognizer.decoding.passes import Spliced
from recognizer.domain.name_list import domain_of_names
from recognizer.results import Context
from recognizer.search.class_names import Names
from recognizer.settings import Settings
from recognizer.two_pass import Task
from recognizer.warming import MADE_UP_NAME, rehearse

_CLASS = "name"
_STEPS = ("pronunciation", "the grammar", "the search and both passes")


class _NoModel:
    """Gives posteriors of the right shape, which `rehearse` fills in."""

    name = "base"

    def listen(self, audio: Audio) -> Utterance:
        shape = round(audio.seconds / FRAME_SECONDS), 1 + len(PHONES)
        return Utterance(audio, np.zeros(shape, np.float32))

    def proofreader(self, utterance: Utterance) -> None:
        return None


def compile_kernels() -> None:
    """Run each kernel that recognition needs, with a line for each step."""
    settings = Settings()
    with _step(1):
        domain, lexicon = domain_of_names(["nome", MADE_UP_NAME], _CLASS)
    with _step(2):
        grammar = load_grammar(domain, settings, lexicon)
        names = Names.load(lexicon, _CLASS, 1, settings)
        graph = Spliced.bare(grammar).adding([names.frequent.as_slot(_CLASS)])
    with _step(3):
        task = Task(domain, settings, graph, {_CLASS: names}, {}, Context())
        rehearse(task, [_NoModel()])


@contextmanager
def _step(number: int) -> Iterator[None]:
    heading = f"whistlestop: compiling {_STEPS[number - 1]} ({number} of {len(_STEPS)})"
    print(heading, end="", file=sys.stderr, flush=True)
    began = time.monotonic()
    yield
    print(f", {time.monotonic() - began:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["WHISTLESTOP_HOME"] = home
        compile_kernels()
