"""The labelled clips that one round of training draws."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexicon_db.sounds.dictionary import dictionary
from recognizer import Audio
from recognizer.acoustic.mel import RATE
from training.align import AlignedWord, read_alignments
from training.corpora import read_books, read_corpus
from training.names import held_out_words, is_keyword
from training.synthesize import CLIPS

# How often each corpus is drawn in a round.
_PROMPTED = {"non_native": 0.4, "an4": 1.0, "digits": 1.0, "yes_no": 0.8}
_SYNTHETIC = 0.7
_EMPTY_LINES = 350
_PHRASE_SECONDS = (1.5, 5.0)
_SHORTEST_PHRASE, _LONGEST_PAUSE, _SHORTEST_SLOW_WORD = 0.4, 0.5, 0.36  # seconds
_SLOW_WORDS_PER_SECOND = 0.5
_ROOM_SECONDS = 0.6  # of a call's own background, at most, around a phrase


class Example(NamedTuple):
    samples: np.ndarray  # at 16 kHz
    phones: str
    as_it_is: bool = False  # a real call, to which no simulated line is added


def draw_examples(
    data: Path, work: Path, split: str, seed: int, share: float = 1.0, calls: int = 0
) -> Iterator[Example]:
    """Phrases, words, letters, digits and silence. Tuning has only the first two.

    `share` is the part of a round to draw, and the next seed draws the next part. A
    small share needs only as many books aligned, and clips synthesized, as it draws.
    Each real call is drawn `calls` times.
    """
    random, places = np.random.default_rng(seed), np.random.default_rng(0)

    def drawn(chance: float = 1.0, prepared: float = 1.0) -> bool:
        part = share / prepared
        is_in_part = (places.random() - seed * part) % 1 < part
        return is_in_part and random.random() < chance

    held_out = held_out_words(data) if split == "train" else set()
    books = read_alignments(data, work, split)
    aligned = len(books) / len(read_books(data, split))
    for recording, words in books:
        if drawn(prepared=aligned):
            audio = Audio.read(recording.path).resampled(RATE)
            usable = [word.text.removesuffix("'s") not in held_out for word in words]
            for phrase in _pieces(words, usable, audio.seconds, random):
                yield _example(audio, phrase)
    if calls:
        yield from _from_calls(data, work, split, calls, held_out, random)
    if split == "train":
        yield from _prompted(data, held_out, drawn)
        yield from _synthetic(work, drawn)
        for _ in range(round(_EMPTY_LINES * share)):
            yield Example(np.zeros(0, np.float32), "")


def cut(audio: Audio, start: float, end: float) -> np.ndarray:
    """A stretch of running speech. Its edges fade, so that they do not click."""
    samples = audio.between(start - 0.02, end + 0.03).samples.copy()
    fade = np.linspace(0, 1, round(0.02 * audio.rate), dtype=np.float32)
    samples[: len(fade)] *= fade
    samples[-len(fade) :] *= fade[::-1]
    return samples


def _from_calls(
    data: Path,
    work: Path,
    split: str,
    times: int,
    held_out: set[str],
    random: np.random.Generator,
) -> Iterator[Example]:
    """The keywords are cut out, and so are words that the transcripts misspell."""
    for call, words in read_alignments(data, work, f"{split}-calls"):
        audio = Audio.read(call.path).resampled(RATE)
        usable = [
            word.in_dictionary
            and not is_keyword(word.text)
            and word.text not in held_out
            for word in words
        ]
        for time in range(times):
            for phrase in _pieces(words, usable, audio.seconds, random):
                if time % 2:
                    yield _example(audio, phrase)
                else:
                    yield _with_its_room(audio, phrase, words)


def _with_its_room(
    audio: Audio, phrase: list[AlignedWord], words: list[AlignedWord]
) -> Example:
    """A phrase with the pauses around it, whose breaths and clicks are not phones."""
    start, end = phrase[0].start, phrase[-1].end
    before = max((word.end for word in words if word.end <= start), default=0.0)
    after = min((w.start for w in words if w.start >= end), default=audio.seconds)
    start, end = max(before, start - _ROOM_SECONDS), min(after, end + _ROOM_SECONDS)
    return Example(cut(audio, start, end), _phones_of(phrase), as_it_is=True)


def _prompted(
    data: Path, held_out: set[str], drawn: Callable[[float], bool]
) -> Iterator[Example]:
    for corpus, chance in _PROMPTED.items():
        for recording in read_corpus(data, corpus):
            said = recording.transcript.split()
            is_usable = all(w in dictionary() and w not in held_out for w in said)
            if drawn(chance) and is_usable:
                samples = Audio.read(recording.path).resampled(RATE).samples
                phones = " ".join(_pronounced(word, corpus) for word in said)
                yield Example(_trimmed(samples), phones)


def _pronounced(word: str, corpus: str) -> str:
    is_letter_a = (word, corpus) == ("a", "an4")
    return "EY" if is_letter_a else " ".join(dictionary()[word][0])


def _synthetic(work: Path, drawn: Callable[[float, float], bool]) -> Iterator[Example]:
    lines = (work / "synthetic.jsonl").read_text().splitlines()
    for line in lines:
        if drawn(_SYNTHETIC, len(lines) / sum(CLIPS.values())):
            name, phones = json.loads(line)
            samples = Audio.read(work / "synthetic" / name).samples
            yield Example(_trimmed(samples), phones)


def _pieces(
    words: list[AlignedWord],
    usable: list[bool],
    seconds: float,
    random: np.random.Generator,
) -> Iterator[list[AlignedWord]]:
    """Phrases of usable words, and some of those words alone."""
    for phrase in _phrases(words, usable, random):
        if phrase and phrase[-1].end - phrase[0].start > _SHORTEST_PHRASE:
            yield phrase
    # Long words said slowly are the nearest that running speech has to a name alone.
    slow = [
        word
        for word, is_usable in zip(words, usable, strict=True)
        if is_usable
        and word.end - word.start > _SHORTEST_SLOW_WORD
        and len(word.phones.split()) > 2
    ]
    for at in random.permutation(len(slow))[: round(seconds * _SLOW_WORDS_PER_SECOND)]:
        yield [slow[at]]


def _phrases(
    words: list[AlignedWord], usable: list[bool], random: np.random.Generator
) -> Iterator[list[AlignedWord]]:
    phrase: list[AlignedWord] = []
    length = random.uniform(*_PHRASE_SECONDS)
    for word, is_usable in zip(words, usable, strict=True):
        follows_pause = phrase and word.start - phrase[-1].end > _LONGEST_PAUSE
        is_full = phrase and phrase[-1].end - phrase[0].start > length
        if follows_pause or is_full or not is_usable:
            yield phrase
            phrase, length = [], random.uniform(*_PHRASE_SECONDS)
        if is_usable:
            phrase.append(word)
    yield phrase


def _example(audio: Audio, phrase: list[AlignedWord]) -> Example:
    return Example(cut(audio, phrase[0].start, phrase[-1].end), _phones_of(phrase))


def _phones_of(phrase: list[AlignedWord]) -> str:
    return " ".join(word.phones for word in phrase)


def _trimmed(samples: np.ndarray) -> np.ndarray:
    loud = np.flatnonzero(np.abs(samples) > 0.04 * np.abs(samples).max())
    return samples[max(0, loud[0] - RATE // 7) : loud[-1] + RATE // 5]
