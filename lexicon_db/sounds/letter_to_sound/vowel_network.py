"""A small network that tells how each vowel letter sounds, from its whole word.

An n-gram sees one side of a letter only. It therefore misplaces the stress of a long
name, and with it every vowel.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

_REACH = 7  # letters seen on each side
_ENDING = 4  # and at the word's end, which often decides the stress
_SYMBOLS = 27  # the letters, and 0 beyond the word
_MOST_SYLLABLES = 6
_SLOTS = 2 * _REACH + 1 + _ENDING + 2
CLUE_COUNT = _SLOTS * _SYMBOLS


def vowel_places(word: str) -> list[int]:
    """Where the vowel letters of a word are."""
    return [at for at, letter in enumerate(word) if letter in "aeiouy"]


def clues(word: str) -> np.ndarray:
    """For each vowel of a word of a-z, the numbers of what is true of it.

    Those are the letters around it, the word's ending, and how many groups of vowels
    lie before and after it.
    """
    beyond = [0] * _REACH
    padded = [*beyond, *(ord(letter) - ord("a") + 1 for letter in word), *beyond]
    ending = padded[-_REACH - _ENDING : -_REACH]
    places = vowel_places(word)
    groups = [at for at in places if at - 1 not in places]
    rows = []
    for at in places:
        before = sum(start <= at for start in groups)
        syllables = [min(n, _MOST_SYLLABLES) for n in (before, len(groups) - before)]
        rows.append([*padded[at : at + 2 * _REACH + 1], *ending, *syllables])
    return np.array(rows, int).reshape(-1, _SLOTS) + _SYMBOLS * np.arange(_SLOTS)


def sound_numbers(graphones: Sequence[str], sounds: Sequence[str]) -> np.ndarray:
    """Each graphone's place in `sounds`. All rarer sounds share the place after."""
    numbers = {sound: number for number, sound in enumerate(sounds)}
    return np.array([numbers.get(each[2:], len(sounds)) for each in graphones])


@dataclass(frozen=True)
class VowelNetwork:
    """Two hidden layers. The first is a sum of one row for each clue."""

    sounds: np.ndarray  # that it tells apart, such as "AE1", "Y UW" and ""
    rows: np.ndarray
    hidden: np.ndarray
    hidden_bias: np.ndarray
    output: np.ndarray
    output_bias: np.ndarray

    @classmethod
    def read(cls, path: Path) -> "VowelNetwork":
        """From a file that `write` made."""
        with np.load(path) as stored:
            names = set(stored) - {"sounds"}
            weights = {name: stored[name].astype(np.float32) for name in names}
            return cls(stored["sounds"], **weights)

    def write(self, path: Path) -> None:
        """At half precision."""
        names = vars(self).keys() - {"sounds"}
        weights = {name: getattr(self, name).astype(np.float16) for name in names}
        np.savez_compressed(path, sounds=self.sounds, **weights)

    def scores(self, word: str) -> np.ndarray:
        """A row of logits for each vowel, in the order of `sound_numbers`."""
        first = np.maximum(self.rows[clues(word)].sum(axis=1), 0)
        second = first + np.maximum(first @ self.hidden + self.hidden_bias, 0)
        return second @ self.output + self.output_bias
