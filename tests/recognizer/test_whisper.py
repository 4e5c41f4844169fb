"""Our graphs of Whisper, and the two short cuts that they take."""

import numpy as np
import pytest

from recognizer.acoustic.encoder import shared_encoder
from recognizer.acoustic.onnx_graph import OnnxGraph
from recognizer.acoustic.runtime import _optimize, session
from recognizer.acoustic.speller import shared_speller
from recognizer.settings import Settings
from tests.support.speech import said

MODEL = "small", Settings().threads
TEXT = "The train leaves early in the morning"


@pytest.fixture(scope="module")
def samples():
    return said(TEXT).resampled(16000).samples


def memory_of(samples):
    return shared_speller(*MODEL).attend_to(shared_encoder(*MODEL).encode(samples)[0])


def test_it_transcribes(samples):
    assert (
        shared_speller(*MODEL).write_freely(memory_of(samples), 20).rstrip(".") == TEXT
    )


def test_stored_silence_stands_in_for_real_padding(samples):
    encoder = shared_encoder("base", Settings().threads)
    window = np.pad(samples, (0, 28 * 16000 - len(samples)))
    bare = encoder.encode(samples, [3])[1][0]
    padded = encoder.encode(window, [3])[1][0][: len(bare)]
    cosines = (
        (bare * padded).sum(axis=1)
        / np.linalg.norm(bare, axis=1)
        / np.linalg.norm(padded, axis=1)
    )
    assert cosines.mean() > 0.97


def test_texts_score_alike_in_a_tree_and_alone(samples):
    speller, memory = shared_speller(*MODEL), memory_of(samples)
    texts = [
        TEXT,
        "The train leaves early in the evening",
        "The drain leaks",
        "Zelienople",
    ]
    together = [verdict.log_probs.sum() for verdict in speller.score(memory, texts)]
    alone = [speller.score(memory, [text])[0].log_probs.sum() for text in texts]
    assert together == pytest.approx(
        alone, rel=0.08, abs=0.5
    )  # eight-bit scales depend on the batch
    assert np.argmax(together) == 0


def test_the_shortfall_falls_on_the_wrong_word(samples):
    text = "The banana leaves early in the morning"
    (verdict,) = shared_speller(*MODEL).score(memory_of(samples), [text])
    wrong, right = (
        verdict.covering(4, 10),
        verdict.covering(text.index("early"), len(text)),
    )
    assert verdict.shortfalls[wrong].sum() > 5 > verdict.shortfalls[right].sum()


def test_an_optimized_graph_can_be_moved_and_its_products_do_not_overflow(tmp_path):
    draft, graph = tmp_path / "draft", OnnxGraph()
    draft.mkdir()
    graph.save(
        draft / "sum.onnx",
        {"y": graph.linear(graph.input("x"), np.ones((64, 64), np.float32))},
    )
    _optimize(draft / "sum.onnx")
    folder = draft.rename(tmp_path / "moved")
    (sums,) = session(folder / "sum.onnx", 1).run(
        None, {"x": np.ones((4, 64), np.float32)}
    )
    assert sums == pytest.approx(np.full((4, 64), 64), rel=0.01)
    assert sorted(path.name for path in folder.iterdir()) == ["sum.onnx", "sum.weights"]


def script_decoder(speller, rows, monkeypatch):
    """Each run of the decoder gives the next row's log probabilities."""
    end = speller._endings[-1]

    def step(memory, past, fresh, foreseen):
        log_probs = np.full((1, end + 1), -20.0)
        for token, log_prob in next(rows).items():
            log_probs[0, token] = log_prob
        return log_probs, list(past.values())

    monkeypatch.setattr(speller, "_step", step)


@pytest.mark.parametrize(
    ("phones", "log_chance", "text"),
    [(20, -2, "Nome. On Friday."), (4, -2, "Nome."), (20, -9, "Nome.")],
)
def test_a_text_too_short_for_the_speech_goes_on_if_it_can(
    phones, log_chance, text, monkeypatch
):
    speller = shared_speller(*MODEL)
    end = speller._endings[-1]
    first, second = (speller._encode(part).ids for part in ("Nome.", "On Friday."))
    rows = iter(
        [
            *({token: 0} for token in first),
            {end: -0.2, second[0]: log_chance},
            *({token: 0} for token in [*second[1:], end]),
        ]
    )

    script_decoder(speller, rows, monkeypatch)
    assert speller.write({}, 20, phones=phones).text == text


@pytest.mark.parametrize(("phones", "text"), [(30, "Nome"), (3, "")])
def test_speech_is_never_written_off_as_an_annotation(phones, text, monkeypatch):
    speller = shared_speller(*MODEL)
    end = speller._endings[-1]
    bracket, word = speller._encode("[").ids, speller._encode("Nome").ids
    rows = iter(
        [{bracket[0]: -0.1, word[0]: -3}, *({token: 0} for token in [*word[1:], end])]
    )

    script_decoder(speller, rows, monkeypatch)
    assert speller.write({}, 20, phones=phones).text == text
