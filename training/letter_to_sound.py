"""Rebuild the aligned dictionary that letter-to-sound ships, or measure it.

python -m training.letter_to_sound [--measure]
"""

import re
import zlib
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import click
import numpy as np

from lexicon_db.sounds.dictionary import dictionary, dictionary_text
from lexicon_db.sounds.letter_to_sound import (
    ALIGNMENTS,
    ALIGNMENTS_VERSION,
    ORDER,
    VOWEL_NETWORK,
    LetterToSound,
)
from lexicon_db.sounds.letter_to_sound.graphone_model import EDGE
from lexicon_db.sounds.letter_to_sound.vowel_network import VowelNetwork
from training.letter_to_sound_alignment import Word, align


def split_of(word: str) -> str:
    """One word in twenty is for testing, and one for choosing settings."""
    return {0: "test", 1: "tune"}.get(zlib.crc32(word.encode()) % 20, "train")


def stressed_words() -> list[Word]:
    """CMUdict's plain words, with their primary stress alone."""
    lines = re.sub(r"\(\d\)| #.*|[02]", "", dictionary_text()).splitlines()
    words = (line.split() for line in lines)
    return [
        (word, tuple(phones)) for word, *phones in words if re.fullmatch("[a-z]+", word)
    ]


def aligned_corpus(words: Iterable[Word]) -> tuple[list[str], np.ndarray]:
    """All graphones, and the words as their numbers with an edge between words."""
    aligned = align(list(words))
    graphones = ["", *sorted({graphone for word in aligned for graphone in word})]
    numbers = {graphone: number for number, graphone in enumerate(graphones)}
    tokens = [
        EDGE,
        *(numbers[graphone] for word in aligned for graphone in [*word, ""]),
    ]
    return graphones, np.array(tokens, np.int16)


def words_of(graphones: list[str], corpus: np.ndarray) -> list[tuple[str, np.ndarray]]:
    """Each word of an aligned corpus: its spelling, and its graphones' numbers."""
    edges = np.flatnonzero(corpus == EDGE)
    words = (corpus[start + 1 : end] for start, end in pairwise(edges))
    return [("".join(graphones[n][0] for n in word), word) for word in words]


def _measure(words: list[Word]) -> None:
    training = (word for word in words if split_of(word[0]) == "train")
    model = LetterToSound.train(*aligned_corpus(training), ORDER)
    model = replace(model, vowels=VowelNetwork.read(VOWEL_NETWORK))
    held_out = {word for word, _ in words if split_of(word) == "test"}
    misses = {1: 0, 4: 0}
    for word in held_out:
        guesses = model.guess(word)
        ranked = sorted(guesses, key=guesses.__getitem__, reverse=True)
        for best in misses:
            misses[best] += set(ranked[:best]).isdisjoint(dictionary()[word])
    for best, missed in misses.items():
        error = missed / len(held_out)
        click.echo(
            f"best {best}: {error:.1%} wrong of {len(held_out):,} held-out words"
        )


@click.command(help=__doc__)
@click.option(
    "--measure",
    is_flag=True,
    help="Train on nine tenths and print the word error; write nothing.",
)
def main(measure: bool) -> None:
    if measure:
        _measure(stressed_words())
    else:
        graphones, corpus = aligned_corpus(stressed_words())
        np.savez_compressed(
            ALIGNMENTS, version=ALIGNMENTS_VERSION, graphones=graphones, corpus=corpus
        )


if __name__ == "__main__":
    main()
