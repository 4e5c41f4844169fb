"""Text in, audio out. Only this module imports Piper; only the worker imports it."""

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import onnxruntime
from piper.phoneme_ids import phonemes_to_ids
from piper.phonemize_espeak import EspeakPhonemizer

from agent.calls.voice.phonemes import voice_symbols
from agent.calls.voice.splitting import Clause
from agent.calls.voice.stages import Stage

# A frame is 256 samples, and 8 steps between the vocoder's two halves. Their contexts
# make windows join exactly. The flow's leaves less error than its rounding does. Each
# first window just feeds that of the next stage.
_FLOW = {"stretch": 1, "context": 12, "first": 28, "widest": 112}
_COARSE = {"stretch": 8, "context": 10, "first": 18, "widest": 72}
_FINE = {"stretch": 32, "context": 10, "first": 128, "widest": 320}
_GAIN = 1.4
_AUDIBLE = 0.01
_STAND_IN = "Zibbub"


class Synthesizer:
    """Piper's voice in steps: `phonemes`, `encode`, and then a stream of stages."""

    def __init__(self, folder: Path) -> None:
        self._config = json.loads((folder / "voice.json").read_text(encoding="utf-8"))
        self.rate: int = self._config["audio"]["sample_rate"]
        self._encoder = _session(folder / "encoder.onnx")
        self.flow = _stage(folder / "flow.onnx", _FLOW)
        self.coarse = _stage(folder / "coarse.onnx", _COARSE)
        self.fine = _stage(folder / "fine.onnx", _FINE)
        self._espeak = EspeakPhonemizer()

    def synthesize(self, clause: Clause) -> Iterator[np.ndarray]:
        """Pieces of audio, beginning with the first audible sample."""
        begun = False
        drawn = self.encode(self.phonemes(clause))
        for samples in self.vocode(self.flow.stream(iter([drawn]))):
            if not begun and len(audible := np.flatnonzero(np.abs(samples) > _AUDIBLE)):
                samples, begun = samples[max(0, audible[0] - self.rate // 100) :], True
            if begun:
                yield samples * _GAIN

    def phonemes(self, clause: Clause) -> str:
        """A name that eSpeak would get wrong is read as a stand-in, then replaced."""
        accent = self._config["espeak"]["voice"]
        words, corrections = "", []
        for text, phones in clause:
            symbols = (
                voice_symbols(phones, self._read(text, "en-us")) if phones else None
            )
            words += _STAND_IN if symbols else text
            corrections += [symbols] if symbols else []
        written, stand_in = self._read(words, accent), self._read(_STAND_IN, accent)
        for symbols in corrections:
            written = written.replace(stand_in, symbols, 1)
        return written

    def encode(self, phonemes: str) -> np.ndarray:
        """Frames drawn at random around the phonemes, for the flow to shape."""
        known = self._config["phoneme_id_map"]
        ids = phonemes_to_ids([symbol for symbol in phonemes if symbol in known], known)
        scales = [
            self._config["inference"][name]
            for name in ("noise_scale", "length_scale", "noise_w")
        ]
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array(scales, np.float32),
        }
        return self._encoder.run(None, inputs)[0]

    def vocode(self, latents: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
        """The audio of the flow's frames, a window at a time."""
        images = (piece[:, :, None] for piece in latents)
        return map(np.ravel, self.fine.stream(self.coarse.stream(images)))

    def _read(self, text: str, accent: str) -> str:
        plain = re.sub(r"[\[\]\x00-\x1f]", " ", text)  # eSpeak takes these for commands
        return " ".join(
            "".join(symbols) for symbols in self._espeak.phonemize(accent, plain)
        )


def _stage(path: Path, lengths: dict[str, int]) -> Stage:
    return Stage(partial(_run, _session(path)), **lengths)


def _run(graph: onnxruntime.InferenceSession, given: np.ndarray) -> np.ndarray:
    return graph.run(None, {graph.get_inputs()[0].name: given})[0]


def _session(path: Path) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    # The other cores are decoding.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # it would keep a plan for each length of input
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(
        str(path), options, providers=["CPUExecutionProvider"]
    )
