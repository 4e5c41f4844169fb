"""Both passes on synthetic speech over the simulated line."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lexicon_db import InputError, Lexicon
from recognizer import Audio, Context, Recognizer, Utterance
from tests.support import talking
from tests.support.speech import said

QUESTION = "What's the weather in Wetumpka, Alabama?"


@pytest.fixture(scope="module")
def workspace():
    return talking.workspace()


@pytest.fixture(scope="module")
def recognizer(workspace):
    return workspace.recognizer()


def names(transcript):
    return [entity.entry.name for entity in transcript.entities]


def test_a_rare_town_is_unknown_to_the_first_pass_and_found_by_the_second(recognizer):
    transcript = recognizer.transcribe(said(QUESTION))
    assert transcript.first_pass == "what's the weather in <oov> alabama"
    assert transcript.text == "what's the weather in wetumpka alabama"
    (town,) = transcript.entities
    assert (town.entry.name, town.entry.region, town.region_heard) == (
        "Wetumpka",
        "AL",
        "AL",
    )
    assert town.confidence > 0.8
    assert 0.6 < town.start < town.end < transcript.seconds["audio"] - 0.4


def test_each_of_two_rare_towns_has_its_own_span_and_state(recognizer):
    transcript = recognizer.transcribe(
        said("I need a flight from Wetumpka, Alabama to Pennington Gap, Virginia.")
    )
    assert [(e.entry.name, e.entry.region) for e in transcript.entities] == [
        ("Wetumpka", "AL"),
        ("Pennington Gap", "VA"),
    ]
    first, second = (
        next(span for span in transcript.spans if name in span.shortlist[:20])
        for name in ("wetumpka", "pennington gap")
    )
    assert "AL" in first.regions and "AL" not in second.regions


@pytest.mark.parametrize("city", ["New York, New York", "Spokane, Washington"])
def test_a_state_named_like_a_city_is_no_second_town(recognizer, city):
    heard = recognizer.transcribe(said(f"I'll be flying to {city} soon."))
    assert [entity.text for entity in heard.entities] == [city.split(",")[0].lower()]
    assert heard.entities[0].region_heard


def test_a_town_that_sounds_like_a_frequent_city_is_searched_too(recognizer):
    assert names(
        recognizer.transcribe(said("What's the weather in Bostic, North Carolina?"))
    ) == ["Bostic"]
    assert names(recognizer.transcribe(said("What's the weather in Boston?"))) == [
        "Boston"
    ]


def test_every_region_of_the_default_lexicon_can_be_said(workspace):
    spoken = set(workspace.domain.word_classes["state"].values())
    assert {entry.region for entry in workspace.lexicon.entries("place")} - {
        None
    } <= spoken


def test_words_outside_the_domain_are_kept_around_the_name(recognizer):
    transcript = recognizer.transcribe(
        said("My grandmother was born in Wetumpka, Alabama.")
    )
    assert transcript.text == "my grandmother was born in wetumpka alabama"
    assert names(transcript) == ["Wetumpka"]


def test_chatter_is_no_town_even_when_one_is_expected(recognizer):
    transcript = recognizer.transcribe(
        said("Hang on, the dog is barking."), Context(expect="place")
    )
    assert all(entity.confidence < 0.5 for entity in transcript.entities)
    assert transcript.text.endswith("the dog is barking")


@pytest.mark.parametrize(
    "answer", ["N as in Nancy.", "K as in king.", "W as in William."]
)
def test_a_letter_with_its_code_word_is_kept_as_said(recognizer, answer):
    transcript = recognizer.transcribe(said(answer), Context(expect="spelling"))
    assert transcript.text == answer.lower().rstrip(".")


def test_a_state_that_was_asked_for_is_not_left_to_whisper(recognizer):
    transcript = recognizer.transcribe(said("Oklahoma."), Context(expect="state"))
    assert transcript.text == "oklahoma"
    assert "rescoring" not in transcript.seconds


@pytest.mark.parametrize("level", [0, 0.001, 0.2])
@pytest.mark.parametrize("seconds", [0, 0.01, 2])
def test_silence_and_hiss_are_an_empty_transcript(recognizer, level, seconds):
    hiss = level * np.random.default_rng(0).standard_normal(int(8000 * seconds)).astype(
        np.float32
    )
    transcript = recognizer.transcribe(Audio(hiss, 8000), Context(expect="place"))
    assert (transcript.text, transcript.entities) == ("", ())


def test_a_name_late_in_a_long_recording_has_its_true_time(recognizer):
    question = said(QUESTION)
    (town,) = recognizer.transcribe(
        Audio(np.pad(question.samples, (8000 * 31, 0)), 8000)
    ).entities
    assert town.entry.name == "Wetumpka"
    assert town.start == pytest.approx(
        31 + recognizer.transcribe(question).entities[0].start, abs=0.15
    )


@pytest.mark.parametrize(
    "settings", [{"base_lexicon": "tang"}, {"one_pass": True}, {"rescored": 0}]
)
def test_the_other_ways_to_decode(workspace, settings):
    recognizer = Recognizer(workspace.domain, workspace.lexicon, **settings)
    assert names(recognizer.transcribe(said(QUESTION))) == ["Wetumpka"]


def test_a_rejected_entry_never_returns(recognizer):
    utterance = recognizer.listen(said("Portland"))
    first = recognizer.decode(utterance, Context("place")).entities[0].entry
    again = recognizer.decode(utterance, Context("place", rejected=(first,))).entities[
        0
    ]
    assert (first.region, again.entry.name, again.entry.region) == (
        "OR",
        "Portland",
        "ME",
    )
    assert first not in [match.entry for match in again.matches]


def test_stored_audio_is_heard_again_under_a_constraint(recognizer, workspace):
    utterance = Utterance.from_bytes(
        recognizer.listen(said("What's the weather in Bostic?")).to_bytes()
    )
    town = recognizer.decode(utterance).entities[0]
    among = workspace.lexicon.entries("place", "NC", "b")
    matches = recognizer.reconsider(
        [(utterance, town.start, town.end)] * 2, "place", among
    )
    assert matches[0].entry.name == "Bostic"
    assert {match.entry for match in matches} <= set(among)
    assert sum(match.confidence for match in matches) <= 1


def test_extra_names_last_for_one_utterance(recognizer):
    utterance = recognizer.listen(said("What's the weather in Flimberton?"))
    assert names(
        recognizer.decode(utterance, Context(extra_names={"place": ["Flimberton"]}))
    ) == ["Flimberton"]
    assert "Flimberton" not in names(recognizer.decode(utterance))


def test_edits_to_the_lexicon_are_followed(workspace, tmp_path):
    lexicon = Lexicon(tmp_path / "names.db")
    lexicon.import_names(["Wetumpka", "Denver"])
    recognizer, audio = (
        Recognizer(workspace.domain, lexicon),
        said("What's the weather in Flimberton?"),
    )
    assert "Flimberton" not in names(recognizer.transcribe(audio))
    Lexicon(lexicon.path).add("Flimberton")
    assert names(recognizer.transcribe(audio)) == ["Flimberton"]
    Lexicon(lexicon.path).remove("Flimberton")
    assert "Flimberton" not in names(recognizer.transcribe(audio))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("call jonathan okonkwo on his mobile please", ["Jonathan Okonkwo"]),
        ("turn off the lights", []),
    ],
)
def test_a_plain_list_is_heard_among_any_other_words(text, expected):
    transcript = Recognizer.from_names(
        ["Jonathan Okonkwo", "Wetumpka", "Denver"]
    ).transcribe(said(text))
    assert (transcript.text, names(transcript)) == (text, expected)


def test_a_plain_lists_name_is_trusted_between_everyday_words():
    recognizer = Recognizer.from_names(["Zelienople", "Wapakoneta", "Natchitoches"])
    audio = said("I would like to go to Wapakoneta tomorrow.")
    (heard,) = recognizer.transcribe(audio).entities
    assert heard.entry.name == "Wapakoneta"
    assert heard.confidence > 0.75


def test_homophones_share_the_confidence():
    recognizer = Recognizer.from_names(["Center Hill", "Centre Hill", "Wetumpka"])
    (heard,) = recognizer.transcribe(said("Center Hill"), Context("name")).entities
    first, second = heard.matches[:2]
    assert {first.entry.name, second.entry.name} == {"Center Hill", "Centre Hill"}
    assert 0.3 < second.confidence <= first.confidence < 0.6


def test_threads_do_not_disturb_each_other(recognizer):
    clips = [said(QUESTION), said("What's the weather in Boston?")] * 3
    with ThreadPoolExecutor(3) as pool:
        assert [names(t) for t in pool.map(recognizer.transcribe, clips)] == [
            ["Wetumpka"],
            ["Boston"],
        ] * 3


def test_mistakes_are_named(recognizer, workspace):
    with pytest.raises(InputError, match=r"'plaice'.*place"):
        recognizer.transcribe(said("Portland"), Context("plaice"))
    with pytest.raises(InputError, match="'beem'"):
        Recognizer(workspace.domain, workspace.lexicon, beem=3)
    with pytest.raises(InputError, match="base, small"):
        Recognizer(workspace.domain, workspace.lexicon, model="huge")


def test_a_dialogue_spends_no_larger_model_on_speech_outside_the_domain(recognizer):
    audio = said("My grandmother always kept her knitting in a wicker basket")
    assert recognizer.transcribe(audio).models == ("base", "small")
    rough = recognizer.transcribe(audio, Context(verbatim=False))
    assert rough.models == ("base",)
    assert "grandmother" in rough.text


@pytest.mark.parametrize("extras", [["Flimberton"], {"place": "Flimberton"}])
def test_extra_names_need_a_list_for_each_class(extras):
    with pytest.raises(InputError, match="a list for each class"):
        Context(extra_names=extras)


def test_a_glance_takes_a_path(recognizer, tmp_path):
    said(QUESTION).write(tmp_path / "question.wav")
    glance = recognizer.glance(tmp_path / "question.wav")
    assert "weather" in glance.transcript.text
