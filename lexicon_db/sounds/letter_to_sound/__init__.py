"""Letter-to-sound: joint-sequence n-grams over graphones, of a letter and 0-2 phones.

What ships is the aligned dictionary. The n-grams are counted from it on first use, and
so need no pruning. A small network then judges the vowels of their guesses.
"""

import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lexicon_db.home import cached
from lexicon_db.sounds.letter_to_sound import graphone_search
from lexicon_db.sounds.letter_to_sound.graphone_model import Ngrams, estimate
from lexicon_db.sounds.letter_to_sound.vowel_network import (
    VowelNetwork,
    sound_numbers,
    vowel_places,
)

ALIGNMENTS = Path(__file__).with_name("alignments.npz")
VOWEL_NETWORK = Path(__file__).with_name("vowel_network.npz")
ALIGNMENTS_VERSION = 1
ORDER = 8
LOOSE_ORDER = 4  # too short to remember a word, so it reads one as a stranger would

_BEAM_WIDTH = 24
_BEAM_MARGIN = 11.0
_STRESS_PENALTY = 3.0  # for a word without exactly one primary stress
# Where the network is heard too. They add up to over 1, as the two differ in kind.
_NGRAM_WEIGHT, _NETWORK_WEIGHT = 0.77, 0.54
_LEAST_LIKELY = 0.005

Phones = tuple[str, ...]


@dataclass
class LetterToSound:
    graphones: list[str]  # sorted, such as "a:AE1"; the first is the word's edge
    forward: Ngrams
    backward: Ngrams
    vowels: VowelNetwork | None = None

    def __post_init__(self) -> None:
        self._first_of_letter = np.searchsorted(
            self.graphones, [chr(code) for code in range(128)]
        )
        self._phones = [
            tuple(graphone[2:].replace("1", "").split()) for graphone in self.graphones
        ]
        self._stresses = np.array([graphone.count("1") for graphone in self.graphones])
        sounds = self.vowels.sounds.tolist() if self.vowels else []
        self._sound_numbers = sound_numbers(self.graphones, sounds)

    @classmethod
    def train(
        cls, graphones: list[str], corpus: np.ndarray, order: int
    ) -> "LetterToSound":
        """Estimate a model for each direction, from a corpus of graphone numbers."""
        return cls(graphones, estimate(corpus, order), estimate(corpus[::-1], order))

    def guess(self, word: str) -> dict[Phones, float]:
        """The pronunciations of a word of a-z, with their probabilities."""
        letters = np.frombuffer(word.encode("ascii"), np.uint8)
        lows, highs = self._first_of_letter[letters], self._first_of_letter[letters + 1]
        paths, scores = graphone_search.search_both_ways(
            self.forward, self.backward, lows, highs, _BEAM_WIDTH, _BEAM_MARGIN
        )
        scores -= _STRESS_PENALTY * (self._stresses[paths].sum(axis=1) != 1)
        if self.vowels:
            said = self._sound_numbers[paths[:, vowel_places(word)]]
            by_vowel = np.take_along_axis(self.vowels.scores(word), said.T, axis=1)
            scores = _NGRAM_WEIGHT * scores + _NETWORK_WEIGHT * by_vowel.sum(axis=0)
        weights = np.exp(scores - scores.max())
        kept = weights > _LEAST_LIKELY
        chances = dict(
            zip(map(tuple, paths[kept].tolist()), weights[kept].tolist(), strict=True)
        )
        total = sum(chances.values())
        guesses: dict[Phones, float] = defaultdict(float)
        for path, chance in chances.items():
            if phones := sum(map(self._phones.__getitem__, path), ()):
                guesses[phones] += chance / total
        return guesses


@cache
def shipped_model(order: int) -> LetterToSound:
    """The model of this order from the package's alignments, built once."""

    def build(folder: Path) -> None:
        with np.load(ALIGNMENTS) as shipped:
            model = LetterToSound.train(
                shipped["graphones"].tolist(), shipped["corpus"], order
            )
        np.save(folder / "graphones.npy", model.graphones)
        for direction, ngrams in (
            ("forward", model.forward),
            ("backward", model.backward),
        ):
            for name, array in ngrams._asdict().items():
                np.save(folder / f"{direction}-{name}.npy", array)

    def load(direction: str) -> Ngrams:
        files = (folder / f"{direction}-{name}.npy" for name in Ngrams._fields)
        return Ngrams(*(np.load(file) for file in files))

    checksum = zlib.crc32(ALIGNMENTS.read_bytes())
    folder = cached(
        f"letter-to-sound-{ALIGNMENTS_VERSION}-{order}-{checksum:08x}", build
    )
    graphones = np.load(folder / "graphones.npy").tolist()
    vowels = None if order == LOOSE_ORDER else VowelNetwork.read(VOWEL_NETWORK)
    return LetterToSound(graphones, load("forward"), load("backward"), vowels)
