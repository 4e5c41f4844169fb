"""Whisper's decoder: how well does the audio support this spelling?"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import cast

import numpy as np
import tokenizers

from recognizer.acoustic.encoder import Encoding
from recognizer.acoustic.interface import FreeText, Verdict
from recognizer.acoustic.runtime import whisper_folder
from recognizer.acoustic.whisper_graph import Network

_PROMPT = ("<|startoftranscript|>", "<|en|>", "<|transcribe|>", "<|notimestamps|>")
_ENDINGS = (".", "?", "!", "<|endoftext|>")
_MAX_TOKENS = 200
_REMEMBERED = 3  # tokens that must agree for two texts to share a node again
# Tokens of a draft that the decoder checks in its first run, and in each later one.
_FIRST_FORESEEN, _FORESEEN = 24, 8
# English has about 1.2 letters for each phone. A text with far fewer stopped early.
_LEAST_LETTERS_PER_PHONE, _LETTERS_PER_DIGIT = 0.9, 5
_LEAST_LOG_CHANCE_OF_MORE = -4.0
# Whisper may call hard speech "[inaudible]". So many phones are words, not a noise.
_LEAST_PHONES_OF_SPEECH = 12
_ANNOTATION_OPENERS = ("[", " [", "(", " (", "*", " *", "-", " -")
_ANNOTATION = re.compile(r"\[.*?(\]|$)|\(.*?(\)|$)|\*.*?\*")  # such as "[music]"

Memory = dict[str, np.ndarray]


class Speller:
    """The decoder of one size of Whisper."""

    def __init__(self, size: str, threads: int = 1) -> None:
        folder = whisper_folder(size)
        self._memory = Network(folder / "memory.onnx", threads)
        self._decoder = Network(folder / "decoder.onnx", threads)
        self._tokenizer = tokenizers.Tokenizer.from_file(str(folder / "tokenizer.json"))
        self._embeddings = np.load(folder / "tokens.npy", mmap_mode="r")
        self._positions = np.load(folder / "decoder_positions.npy")
        self._prompt, self._endings = (
            cast(list[int], [self._tokenizer.token_to_id(token) for token in tokens])
            for tokens in (_PROMPT, _ENDINGS)
        )
        self._annotation_openers = [
            self._tokenizer.encode(mark, add_special_tokens=False).ids[0]
            for mark in _ANNOTATION_OPENERS
        ]
        self._silence: Memory = {}  # made with the first clip's keys and values
        heads = self._positions.shape[1] // 64
        self._no_past = {
            given.name: np.zeros(
                (heads, 64, 0) if "keys" in given.name else (heads, 0, 64), np.float32
            )
            for given in self._decoder.inputs
            if given.name.startswith(("keys", "values"))
        }

    def attend_to(self, encoding: Encoding) -> Memory:
        """The keys and values of a clip, which `score` and `write` take."""
        self._silence = self._silence or self._keys_and_values(encoding.silence)
        memory = {"audio_bias": encoding.bias}
        for name, own in self._keys_and_values(encoding.frames).items():
            time_axis = 2 if "keys" in name else 1
            _, silent = np.split(self._silence[name], [encoding.covered], time_axis)
            memory[name] = np.concatenate([silent, own], time_axis)
        return memory

    def score(self, memory: Memory, texts: Sequence[str]) -> list[Verdict]:
        """Teacher-forced. The texts share one tree of tokens and one run."""
        encodings = [self._encode(text) for text in texts]
        sequences = [encoding.ids[:_MAX_TOKENS] for encoding in encodings]
        tokens, parents, paths = _tree_of(self._prompt, sequences)
        root = len(self._prompt) - 1
        wanted = np.arange(root, len(tokens))
        inputs = self._inputs(tokens, _ancestry(parents), wanted)
        (log_probs,) = self._decoder.run(["log_probs"], inputs | memory | self._no_past)
        best = log_probs.max(axis=1)
        verdicts = []
        for number, ids in enumerate(sequences):
            rows = np.array(paths[number]) - root
            ending = np.logaddexp.reduce(log_probs[rows[-1], self._endings])
            own = np.append(log_probs[rows[:-1], ids], ending)
            # Offsets count the space that was put before the text.
            ends = [end - 1 for _, end in encodings[number].offsets[: len(ids)]]
            ends.append(len(texts[number]) + 1)
            shortfalls = np.maximum(best[rows] - own, 0)
            verdicts.append(Verdict(own, shortfalls, np.array(ends)))
        return verdicts

    def write_freely(self, memory: Memory, max_tokens: int) -> str:
        """Greedy decoding with no grammar."""
        return self.write(memory, max_tokens).text

    def write(
        self, memory: Memory, max_tokens: int, draft: str = "", phones: int = 0
    ) -> FreeText:
        """Greedy decoding that checks several tokens of `draft` in each run.

        A run costs little more for several tokens than for one, since most of its
        time goes to reading the weights. Whisper may stop at the first full stop, so
        the text goes on if it is far too short for the `phones` that were heard.
        """
        end, limit = self._endings[-1], min(max_tokens, _MAX_TOKENS)
        drafted = self._encode(draft).ids if draft else []
        past, fresh = self._no_past, self._prompt
        written: list[int] = []
        doubts: list[float] = []
        while len(written) < limit and end not in written:
            foreseen = _foreseen(drafted, written)
            log_probs, present = self._step(memory, past, fresh, foreseen)
            if not written and phones >= _LEAST_PHONES_OF_SPEECH:
                log_probs[0, [*self._annotation_openers, end]] = -np.inf
            chosen = log_probs[:, : end + 1].argmax(axis=1).tolist()
            agreed = _common_length(chosen, foreseen)
            if chosen[agreed] == end:
                so_far = written + chosen[:agreed]
                chosen[agreed] = self._end_or_more(so_far, log_probs[agreed], phones)
            written += chosen[: agreed + 1]
            doubts += [-log_probs[at, chosen[at]] for at in range(agreed + 1)]
            past = _extended(past, present, len(fresh) + agreed)
            fresh = written[-1:]
        kept = min(written.index(end) if end in written else limit, limit)
        return self._free_text(written[:kept], doubts)

    def _end_or_more(self, written: list[int], next_: np.ndarray, phones: int) -> int:
        """The token to write where Whisper would end the text."""
        end, text = self._endings[-1], self._tokenizer.decode(written)
        letters = sum(map(str.isalpha, text))
        letters += _LETTERS_PER_DIGIT * sum(map(str.isdigit, text))
        if not text.endswith(_ENDINGS) or letters >= _LEAST_LETTERS_PER_PHONE * phones:
            return end
        more = int(next_[:end].argmax())
        return more if next_[more] > _LEAST_LOG_CHANCE_OF_MORE else end

    def _keys_and_values(self, frames: np.ndarray) -> Memory:
        names = [output.name for output in self._memory.outputs]
        arrays = self._memory.run(names, {"encoded": frames})
        return dict(zip(names, arrays, strict=True))

    def _step(
        self, memory: Memory, past: Memory, fresh: list[int], foreseen: list[int]
    ) -> tuple[np.ndarray, list[np.ndarray]]:
        """What follows `fresh` and each foreseen token, and their keys and values."""
        tokens, seen = fresh + foreseen, past["values0"].shape[1]
        visible = np.tri(len(tokens), seen + len(tokens), seen, dtype=bool)
        wanted = np.arange(len(fresh) - 1, len(tokens))
        inputs = self._inputs(tokens, visible, wanted)
        names = ["log_probs", *(f"new_{name}" for name in past)]
        log_probs, *present = self._decoder.run(names, inputs | memory | past)
        return log_probs, present

    def _free_text(self, tokens: list[int], doubts: Sequence[float]) -> FreeText:
        text = self._tokenizer.decode(tokens)
        by_character = np.zeros(len(text))
        for count in range(1, len(tokens) + 1) if text else ():
            so_far = len(self._tokenizer.decode(tokens[:count]))
            by_character[min(so_far, len(text)) - 1] += doubts[count - 1]
        blanked = _ANNOTATION.sub(lambda found: " " * len(found[0]), text)
        first, last = len(blanked) - len(blanked.lstrip()), len(blanked.rstrip())
        return FreeText(blanked[first:last], by_character[first:last])

    def _encode(self, text: str) -> tokenizers.Encoding:
        return self._tokenizer.encode(f" {text}", add_special_tokens=False)

    def _inputs(
        self, tokens: list[int], visible: np.ndarray, wanted: np.ndarray
    ) -> dict[str, np.ndarray]:
        embedded = self._embeddings[tokens] + self._positions[visible.sum(axis=1) - 1]
        bias = np.where(visible, 0, -1e9).astype(np.float32)
        return {
            "embedded": np.asarray(embedded),
            "bias": bias,
            "wanted": wanted.astype(np.int64),
        }


def _tree_of(
    prompt: list[int], sequences: Sequence[list[int]]
) -> tuple[list[int], list[int], list[list[int]]]:
    """The tokens of a tree, the parent of each, and each sequence's way through it.

    Sequences that have parted join again once their last few tokens agree. The words
    long after a name hardly depend on it, and so are scored once for all its rivals.
    """
    tokens, parents = list(prompt), list(range(-1, len(prompt) - 1))
    nodes: dict[tuple[tuple[int, ...], int], int] = {}
    paths = []
    for sequence in sequences:
        path, repeats = [len(prompt) - 1], Counter[tuple[int, ...]]()
        for end in range(1, len(sequence) + 1):
            recent = tuple(sequence[max(0, end - _REMEMBERED) : end])
            repeats[recent] += 1
            key = recent, repeats[recent]
            if key not in nodes:
                nodes[key] = len(tokens)
                tokens.append(recent[-1])
                parents.append(path[-1])
            path.append(nodes[key])
        paths.append(path)
    return tokens, parents, paths


def _foreseen(drafted: list[int], written: list[int]) -> list[int]:
    """How the draft goes on from the place where the text now seems to be."""
    if not written:
        return drafted[:_FIRST_FORESEEN]
    places = [at + 1 for at, token in enumerate(drafted) if token == written[-1]]
    if not places:
        return []
    nearest = min(places, key=lambda place: abs(place - len(written)))
    return drafted[nearest : nearest + _FORESEEN]


def _common_length(one: list[int], other: list[int]) -> int:
    pairs = list(zip(one, other, strict=False))
    return next((at for at, (a, b) in enumerate(pairs) if a != b), len(pairs))


def _extended(past: Memory, present: Sequence[np.ndarray], count: int) -> Memory:
    """The cache of keys and values, with the first `count` new ones added."""
    longer = {}
    for (name, old), new in zip(past.items(), present, strict=True):
        if "keys" in name:
            longer[name] = np.concatenate([old, new[:, :, :count]], axis=2)
        else:
            longer[name] = np.concatenate([old, new[:, :count]], axis=1)
    return longer


def _ancestry(parents: list[int]) -> np.ndarray:
    """Which tokens each token of a tree may attend to: itself and those above it."""
    visible = np.eye(len(parents), dtype=bool)
    for node, parent in enumerate(parents[1:], start=1):
        visible[node] |= visible[parent]
    return visible


shared_speller = cache(Speller)
