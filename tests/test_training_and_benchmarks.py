"""The scripts in training/ and benchmarks/ load, and the recognizer's still run."""

import importlib
import json
import pkgutil

import click
import numpy as np
import pytest
from click.testing import CliRunner

import benchmarks
import training
from lexicon_db.sounds.phones import PHONES
from recognizer import Audio
from recognizer.acoustic.encoder import Encoder
from recognizer.evaluation.manifest import read_manifest
from recognizer.scoring.weights import load_weights
from recognizer.settings import WEIGHTS
from tests.support.speech import said
from tests.support.talking import workspace
from training import corpora, features, names, traffic, voices, word_runs
from training.augment import Augmenter
from training.clips import Clip, write_set
from training.fit_scoring import fit_all
from training.stored_head import StoredHead
from training.tuning_cases import reported, tuning_sets

MODULES = [
    module.name
    for package in (training, benchmarks)
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
]
QUESTIONS = {
    "Wetumpka": "What's the weather in Wetumpka, Alabama?",
    "Denver": "Will it rain in Denver tomorrow?",
}


def run(module, *arguments):
    result = CliRunner().invoke(
        importlib.import_module(module).main,
        list(map(str, arguments)),
        catch_exceptions=False,
    )
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """A folder with one tuning set of two questions."""
    folder = tmp_path_factory.mktemp("work")
    clips = [
        Clip(said(text), "rms", text, town, typed=text, is_call=True)
        for town, text in QUESTIONS.items()
    ]
    write_set(folder / "sets" / "tune-mix", clips)
    return folder


@pytest.fixture
def manifest(work):
    return work / "sets" / "tune-mix" / "manifest.tsv"


@pytest.mark.parametrize("name", MODULES)
def test_the_module_loads_and_a_script_explains_itself(name):
    try:
        module = importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != "torch":
            raise
        pytest.skip("needs torch, of the training extra")
    assert module.__doc__
    if isinstance(getattr(module, "main", None), click.Command):
        assert run(name, "--help").startswith("Usage:")


def test_a_set_is_written_as_evaluate_reads_it(manifest):
    clips = read_manifest(manifest)
    assert {clip.names[0]: clip.transcript for clip in clips} == QUESTIONS
    assert Audio.read(clips[0].path).rate == 8000


def test_a_refit_has_the_shipped_weights_evidence_and_keeps_the_names(work):
    (mix,) = tuning_sets(work, workspace().lexicon.path)
    cases = mix.by_both(load_weights("base"))
    fitted = fit_all(cases)
    for model, weights in fitted.items():
        shipped = load_weights(model)
        assert weights.full.keys() == shipped.full.keys()
        assert weights.listed.keys() <= shipped.listed.keys()
    for case in cases:
        (found,) = reported(case.base, fitted["base"]).kept
        assert (found.winner.name.written,) == case.labelled.names


def test_the_comparison_counts_our_names_and_a_peers(work, manifest):
    stored = [["0.wav", QUESTIONS["Wetumpka"]], ["1.wav", "Will it rain in Dover?"]]
    lines = "\n".join(map(json.dumps, stored))
    manifest.with_name("whisper-small.jsonl").write_text(lines)
    pytest.importorskip("jellyfish")
    lexicon, keep = workspace().lexicon.path, work / "heard"
    printed = run("benchmarks.compare", lexicon, manifest, "--keep", keep)
    ours, peer = map(json.loads, printed.splitlines())
    assert ours["name_accuracy"].startswith("100.0%")
    assert peer["name_accuracy"].startswith("50.0%")


def test_augmented_speech_is_stored_as_the_shipped_head_reads_it(tmp_path):
    head = StoredHead.read(WEIGHTS / "head-base.onnx")
    assert len(head.linears[-1][1]) == len(PHONES) + 1
    speech = said("Denver").resampled(16_000).samples
    heard = Augmenter(0, [speech])(speech)
    _, layers = Encoder("base").encode(heard, list(head.scales))
    features.store_round(tmp_path, "tune0", [(layers, "D EH N V ER")], head.scales)
    ((levels, phones),) = features.load_clips(tmp_path, "tune0", list(head.scales))
    assert len(phones) == 5
    assert [each.shape for each in levels] == [each.shape for each in layers]
    assert 0.5 < np.std(levels) / features.LEVELS_PER_DEVIATION < 1.5


def test_no_speaker_serves_two_purposes(shared_data):
    for read in corpora.read_books, corpora.read_calls:
        splits = [
            {recording.speaker for recording in read(shared_data, split)}
            for split in ("train", "tune", "test")
        ]
        assert all(splits)
        assert len(set.union(*splits)) == sum(map(len, splits))


def test_the_halves_of_the_traffic_mix_share_no_town_or_voice(shared_data):
    tune, test = (
        traffic.questions(shared_data, workspace().lexicon, half, 60)
        for half in ("tune", "test")
    )
    towns = {town.name for question in tune for town in question.towns}
    assert towns.isdisjoint(town.name for each in test for town in each.towns)
    assert {each.voice for each in tune}.isdisjoint(each.voice for each in test)


def test_a_misspelled_keyword_is_kept_out_of_training():
    assert all(map(names.is_keyword, ["opaarator", "wildifre", "engine", "onward"]))
    assert not any(map(names.is_keyword, ["weather", "company", "the"]))


def test_runs_of_words_keep_no_rare_word_or_sentence_and_favour_no_month():
    often, once = "rain in {month}", "rain on zucchini in {month}"
    sentences = [tuple(text.split()) for text in [*[often] * 40, once]]
    runs = word_runs.count_runs(sentences)
    assert runs["<s>", "rain", "in"] == pytest.approx(40)
    assert not any("zucchini" in run for run in runs)
    assert ("{other}", "{other}", "in") not in runs
    assert len([run for run in runs if len(run) == 2 and run[0] == "in"]) == 12


def test_a_piper_voice_is_given_the_symbols_that_it_was_trained_on():
    audio = voices.speak("My daughter lives in Seattle.", "piper:ljspeech")
    written = workspace().recognizer().transcribe(audio).written
    assert "daughter" in written and "Seattle" in written
