"""The acoustic model: Whisper's frozen encoder, and our phone head on top of it."""

import time
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from recognizer.acoustic.encoder import LEAD_SECONDS, WINDOW_SECONDS, shared_encoder
from recognizer.acoustic.interface import FreeText, Proofreader, Verdict
from recognizer.acoustic.mel import RATE
from recognizer.acoustic.runtime import session, whisper_folder
from recognizer.acoustic.speller import Memory, Speller, shared_speller
from recognizer.acoustic.utterance import FRAME_SECONDS, Utterance
from recognizer.audio import Audio
from recognizer.settings import WEIGHTS

_FRAME = round(FRAME_SECONDS * RATE)
_AUDIBLE = 3e-4  # ten steps of 16-bit audio
_TOKENS_PER_SECOND = 6  # at most, in Whisper's free text


class AcousticModel:
    """One size of Whisper, as a `SpeechModel`."""

    def __init__(self, size: str, threads: int) -> None:
        self.name, self._threads = size, threads
        whisper_folder(size)  # fetched now, though it is opened only when first needed
        # The head is too small to share out among threads.
        self._head = session(WEIGHTS / f"head-{size}.onnx", threads=1)
        self._inputs = [given.name for given in self._head.get_inputs()]
        self._layers = [int(name.removeprefix("layer")) for name in self._inputs]

    def listen(self, audio: Audio) -> Utterance:
        """Run the encoder and the phone head."""
        began = time.perf_counter()
        audio = audio.resampled(RATE)
        encoder = shared_encoder(self.name, self._threads)
        windows = _windows(audio.samples)
        parts = []
        for number, samples in enumerate(windows):
            encoding, hidden = encoder.encode(samples, self._layers)
            (log_probs,) = self._head.run(
                None, dict(zip(self._inputs, hidden, strict=True))
            )
            lead = round(LEAD_SECONDS / FRAME_SECONDS)
            last = None if number == len(windows) - 1 else lead + len(samples) // _FRAME
            parts.append(np.exp(log_probs[lead if number else 0 : last]))
        posteriors = np.concatenate(parts)
        if not len(audio.samples) or np.ptp(audio.samples) < _AUDIBLE:
            posteriors[:] = np.eye(1, posteriors.shape[1])
        return Utterance(
            audio,
            posteriors,
            encoding if len(windows) == 1 else None,
            time.perf_counter() - began,
        )

    def proofreader(self, utterance: Utterance) -> Proofreader | None:
        """Whisper's decoder, which reads one window at most."""
        if utterance.seconds > WINDOW_SECONDS:
            return None
        return _Decoder(self.name, self._threads, utterance)


class _Decoder:
    """Whisper's decoder on one utterance. It does no work until it is first asked."""

    def __init__(self, size: str, threads: int, utterance: Utterance) -> None:
        self._size, self._threads, self._utterance = size, threads, utterance

    def score(self, texts: Sequence[str]) -> list[Verdict]:
        return self._speller.score(self._memory, texts)

    def write(self, draft: str = "") -> FreeText:
        limit = round(_TOKENS_PER_SECOND * (1 + self._utterance.seconds))
        labels = self._utterance.posteriors.argmax(axis=1)
        phones = np.count_nonzero(labels[np.diff(labels, prepend=0) != 0])
        return self._speller.write(self._memory, limit, draft, phones)

    @property
    def _speller(self) -> Speller:
        return shared_speller(self._size, self._threads)

    @cached_property
    def _memory(self) -> Memory:
        encoding = self._utterance.encoding
        if encoding is None or encoding.size != self._size:
            encoder = shared_encoder(self._size, self._threads)
            encoding, _ = encoder.encode(self._utterance.audio.samples)
        return self._speller.attend_to(encoding)


def _windows(samples: np.ndarray) -> list[np.ndarray]:
    """Whisper takes at most 30 s, so longer audio is cut at quiet moments."""
    most = round(WINDOW_SECONDS / FRAME_SECONDS)
    if len(samples) <= most * _FRAME:
        return [samples]
    energy = np.square(samples[: most * _FRAME]).reshape(most, _FRAME).sum(axis=1)
    late = np.convolve(energy, np.ones(5), "same")[most // 2 : -2]
    cut = (most // 2 + int(late.argmin())) * _FRAME
    return [samples[:cut], *_windows(samples[cut:])]
