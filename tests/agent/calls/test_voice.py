# ruff: noqa: RUF001
import asyncio

import numpy as np
import onnx
import onnxruntime
import pytest

from agent.calls.voice.graphs import input_of, part
from agent.calls.voice.phonemes import voice_symbols
from agent.calls.voice.piper import PiperVoice
from agent.calls.voice.process import VoiceError
from agent.calls.voice.prompts import fixed_prompts
from agent.calls.voice.splitting import split_clauses, text_of
from agent.calls.voice.stages import Stage
from agent.calls.voice.stored_prompts import StoredPrompts
from agent.calls.voice.synthesizer import Synthesizer
from agent.calls.voice.voice_files import _download, voice_folder
from agent.server.startup import pronunciation
from lexicon_db import Entry, InputError, Lexicon

NATCHITOCHES = ("N", "AE", "K", "AH", "T", "IH", "SH")


def texts(reply, names=None):
    return [text_of(clause) for clause in split_clauses(reply, names or {})]


@pytest.mark.parametrize(
    ("reply", "clauses"),
    [
        ("It is 3.5 degrees. Anything else?", ["It is 3.5 degrees.", "Anything else?"]),
        (
            "To St. Louis at 6 a.m. today.\nBye!",
            ["To St Louis at 6 a.m. today.", "Bye!"],
        ),
        (" ... ", []),
        (
            "In Nome, Alaska at 3:30: a high of 54 degrees and a low of 40.",
            [
                "In Nome,",
                "Alaska at 3:30:",
                "a high of 54 degrees,",
                "and a low of 40.",
            ],
        ),
        ("It is 1,200 miles.", ["It is 1,200 miles."]),
        ("Extension 4101, in 2026.", ["Extension 4 1 0 1,", "in 2026."]),
        ("Ext. 410 or stop code 1017?", ["Extension 4 1 0 or stop code 1 0 1 7?"]),
        ("1 mg, or 5 mcg?", ["one milligram,", "or five micrograms?"]),
        ("Is it .25?", ["Is it zero point two five?"]),
    ],
)
def test_replies_are_split_into_clauses(reply, clauses):
    assert texts(reply) == clauses


def test_names_are_matched_whole_and_longest_first():
    names = {"Pt. Hope": ("P",), "Hope": ("H",)}
    assert split_clauses("Hopeful Pt. Hope? Hope.", names) == [
        (("Hopeful ", None), ("Pt. Hope", ("P",)), ("?", None)),
        (("Hope", ("H",)), (".", None)),
    ]


def test_no_sentence_is_too_long_to_synthesize():
    pieces = texts("word " * 200 + "x" * 1000)
    assert max(map(len, pieces)) <= 300
    assert "".join(pieces).count("word") == 200


@pytest.mark.parametrize(
    ("phones", "guess", "symbols"),
    [
        ("N AE K AH T IH SH", "nˈætʃɪtˌɑːtʃᵻz", "nˈakətɪʃ"),
        ("K EH R OW", "kˈaɪɹoʊ", "kˈeəɹəʊ"),
        ("N UW M AE D R IH D", "nˈuː mədɹˈɪd", "nˈuː madɹˈɪd"),
        ("S K AH N EH K T AH D IY", "", "skənˈɛktədi"),
        ("P IH T S B ER G", "pˈɪtsbɜːɡ", None),
    ],
)
def test_lexicon_phones_borrow_their_stress_from_espeak(phones, guess, symbols):
    assert voice_symbols(phones.split(), guess) == symbols


@pytest.fixture(scope="module")
def synthesizer():
    return Synthesizer(voice_folder())


def test_a_town_is_said_as_the_lexicon_says_it_now(synthesizer, tmp_path):
    lexicon = Lexicon(tmp_path / "names.db")
    entry = lexicon.add("Natchitoches", region="LA", sounds=" ".join(NATCHITOCHES))
    (sentence,) = split_clauses(
        "In Natchitoches.", {entry.name: pronunciation(lexicon, entry)}
    )
    assert synthesizer.phonemes(sentence) == "ɪn nˈakətɪʃ."


def test_text_cannot_give_espeak_commands(synthesizer):
    assert synthesizer.phonemes((("[[cat]]", None),)) == synthesizer.phonemes(
        (("cat", None),)
    )


def test_audio_made_in_windows_equals_audio_made_whole(synthesizer):
    drawn = synthesizer.encode(synthesizer.phonemes((("Cloudy, and warm.", None),)))
    latents = synthesizer.flow.run(drawn)
    pieces = list(synthesizer.vocode(iter(np.array_split(latents, 5, axis=2))))
    whole = synthesizer.fine.run(synthesizer.coarse.run(latents[:, :, None])).ravel()
    assert len(pieces) > 2
    assert np.abs(np.concatenate(pieces) - whole).max() < 1e-4 < np.abs(whole).max()


@pytest.mark.parametrize("length", [1, 4, 6, 7, 12, 14, 15, 40])
def test_a_stage_joins_its_windows_at_any_length(length):
    def smooth_and_stretch(steps):
        return np.convolve(steps, np.ones(5))[2:-2].repeat(3)

    stage = Stage(smooth_and_stretch, stretch=3, context=2, first=4, widest=8)
    steps = np.arange(length) ** 2.0
    pieces = list(stage.stream(iter(steps[:, None])))
    assert np.array_equal(np.concatenate(pieces), smooth_and_stretch(steps))


def test_a_stage_takes_no_more_than_its_next_window_needs():
    steps = iter(np.arange(100)[:, None])
    next(Stage(np.copy, stretch=1, context=2, first=4, widest=8).stream(steps))
    assert next(steps) == [6]


def test_the_flow_in_integers_and_windows_stays_close_to_the_original(synthesizer):
    model = onnx.load(_download(""))
    latents = input_of(model, "/dec/conv_pre/Conv")
    published = part(model, ["input", "input_lengths", "scales"], latents)
    given = {
        "input": np.arange(1, 41)[None],
        "input_lengths": np.array([40]),
        "scales": np.float32([0, 1, 0]),  # no noise
    }
    exact, drawn = (
        onnxruntime.InferenceSession(graph).run(None, given)[0]
        for graph in (published.SerializeToString(), voice_folder() / "encoder.onnx")
    )
    quick = np.concatenate(list(synthesizer.flow.stream(iter([drawn]))), axis=2)
    assert 0 < np.linalg.norm(quick - exact) < 0.1 * np.linalg.norm(exact)


async def said(voice, text, names=()):
    return np.concatenate([piece async for piece in voice.speak(text, 8000, names)])


@pytest.fixture
async def voice():
    voice = PiperVoice(voice_folder(), lambda entry: NATCHITOCHES * 3)
    yield voice
    await voice.close()


async def test_prompts_are_cached_and_a_dead_process_is_replaced(voice):
    await voice.prepare(["Which town?"])
    prompt, plain = await said(voice, "Which town?"), await said(voice, "Nome.")
    assert len(await said(voice, "Nome.", [Entry(1, "place", "Nome")])) > 1.5 * len(
        plain
    )
    assert np.abs(prompt[:800]).max() > 0.01  # no silence before the first word

    interrupted = voice.speak("This sentence " + "goes on and on " * 18, 8000)
    await anext(interrupted)
    voice.piper.process.kill()
    with pytest.raises(VoiceError):
        async for _ in interrupted:
            pass
    dead = voice.piper.process
    assert await said(voice, "Which town?") == pytest.approx(prompt, abs=1e-4)
    assert len(await said(voice, "Which town? Nome.")) == len(prompt) + len(plain)
    assert voice.piper.process is dead
    assert len(await said(voice, "Back again.")) > 4000


async def test_the_next_server_finds_the_prompts_made(voice):
    await voice.prepare(["Which state?"])
    second = PiperVoice(voice_folder())
    try:
        await second.prepare(["Which state?"])
        # The synthesizer adds noise, so it never says anything the same way twice.
        first_said = await said(voice, "Which state?")
        assert np.array_equal(await said(second, "Which state?"), first_said)
    finally:
        await second.close()


def test_a_store_of_prompts_that_cannot_be_written_is_only_empty(tmp_path):
    (tmp_path / "file").touch()
    store, clause = StoredPrompts(tmp_path / "file" / "prompts"), (("Hello.", None),)
    store.put(clause, bytes(100))
    assert store.get(clause) is None


async def test_an_urgent_sentence_overtakes_those_that_can_wait(voice):
    begun = []

    async def synthesize(text, due):
        async for _ in voice.piper.synthesize(((text, None),), due):
            if text not in begun:
                begun.append(text)

    waiting = [synthesize(f"Number {number} can wait.", 1000) for number in range(8)]
    await asyncio.gather(*waiting, synthesize("Now.", 0))
    assert begun.index("Now.") < 5  # in order of asking it would come last


def test_fixed_prompts_are_the_responses_without_slots(tmp_path):
    (tmp_path / "domain.yml").write_text(
        "responses: {utter_ask: [{text: 'Which town?'}, {image: a.png}],"
        " utter_it: [{text: 'Yes, in {place}.'}]}"
    )
    assert list(fixed_prompts(tmp_path)) == [
        "Which town?",
        "Yes,",
        *fixed_prompts(None),
    ]


def test_an_unreachable_hub_is_one_clear_line(empty_home, monkeypatch):
    def unreachable(*_, **__):
        raise ConnectionError

    monkeypatch.setattr("huggingface_hub.hf_hub_download", unreachable)
    with pytest.raises(InputError, match="cannot download rhasspy/piper-voices"):
        voice_folder()
