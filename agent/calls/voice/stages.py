"""Runs a convolutional graph over a stream, a window at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Stage:
    """One graph. Time is the last axis, and lengths are in steps of its input."""

    run: Callable[[np.ndarray], np.ndarray]
    stretch: int  # steps of output for each of input
    context: int  # on either side of a window, so that windows join
    first: int  # the first window is short, because the caller is waiting for it
    widest: int

    def stream(self, pieces: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
        """The output in pieces. Input is not asked for until it is needed.

        Each window is twice the last, and so is made before the last has been heard.
        """
        held, has_ended = next(pieces), False
        start, size = 0, self.first
        while True:
            while not has_ended and held.shape[-1] < start + size + self.context:
                more = next(pieces, None)
                has_ended = more is None
                held = held if more is None else np.concatenate([held, more], axis=-1)
            if start >= held.shape[-1]:
                return
            end = start + size
            if has_ended and held.shape[-1] - end <= self.context:
                end = held.shape[-1]  # the rest is computed anyway
            made = self.run(held[..., : end + self.context])
            yield made[..., start * self.stretch : end * self.stretch]
            start = min(end, self.context)
            held = held[..., end - start :]
            size = min(2 * size, self.widest)
