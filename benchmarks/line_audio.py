"""Questions of the traffic mix, as a telephone line brings them."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lexicon_db import Lexicon
from lexicon_db.home import cached
from recognizer import Audio
from recognizer.evaluation.telephone import simulate_line
from training.traffic import Question, questions, recordings

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
RATE, FRAME, FRAME_SECONDS = 8000, 160, 0.02
BROWSER_RATE = 16_000
AUDIBLE = 0.02  # as a share of full scale in a reply, and of the peak in a question
_SPEECH, _HISS = 0.08, 0.008  # RMS, 20 dB apart
_RECORDED = 140  # questions at the least, so that the benchmarks share one recording


@dataclass(frozen=True)
class Clip:
    """A question from its first sound to its last, with no hiss yet."""

    question: Question
    samples: np.ndarray


def clips(lexicon: Lexicon, part: str, count: int) -> list[Clip]:
    """The first questions of a half of the mix, "tune" or "test"."""
    asked = questions(DATA, lexicon, part, max(count, _RECORDED))
    texts = repr([(question.spoken, question.voice) for question in asked])

    def record(folder: Path) -> None:
        np.savez(folder / "clips.npz", *map(trimmed, recordings(DATA, part, asked)))

    folder = cached(f"calls-{hashlib.sha1(texts.encode()).hexdigest()[:12]}", record)
    with np.load(folder / "clips.npz") as stored:
        return [Clip(asked[at], stored[f"arr_{at}"]) for at in range(count)]


def trimmed(audio: Audio) -> np.ndarray:
    """Speech in the telephone's band, at the usual level, with no silence around it."""
    samples = simulate_line(audio, snr_db=60).samples
    sounding = np.flatnonzero(np.abs(samples) > AUDIBLE * np.abs(samples).max())
    samples = samples[sounding[0] : sounding[-1]]
    return (samples * _SPEECH / samples.std()).astype(np.float32)


def on_the_line(parts: Sequence[np.ndarray | float], seed: int = 0) -> np.ndarray:
    """Sounds and seconds of silence in turn, in whole frames, under a steady hiss."""
    pieces = [
        part if isinstance(part, np.ndarray) else np.zeros(round(part * RATE))
        for part in parts
    ]
    samples = np.concatenate(pieces)
    samples = np.pad(samples, (0, -len(samples) % FRAME))
    hiss = np.random.default_rng(seed).normal(0, _HISS, len(samples))
    return (samples + hiss).astype(np.float32)


def for_browser(samples: np.ndarray) -> np.ndarray:
    """The line's audio at the rate of the page's calls."""
    return Audio(samples, RATE).resampled(BROWSER_RATE).samples


def median_and_tail(seconds: Sequence[float]) -> str:
    """The median and 95th percentile, in words."""
    median, tail = 1000 * np.percentile(seconds, [50, 95])
    return f"median {median:.0f} ms, 95th percentile {tail:.0f} ms"
