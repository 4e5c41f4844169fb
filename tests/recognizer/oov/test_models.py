"""What each OOV model learns from four lines, and that each finds an unknown word."""

import numpy as np
import pytest

from lexicon_db import InputError, Lexicon
from recognizer.compiling.assembly import compile_grammar
from recognizer.compiling.cache import load_grammar
from recognizer.decoding.passes import Spliced
from recognizer.domain.definition import GENERAL, Domain, NameClass, Sentence
from recognizer.graph.text import UNKNOWN, text_domain
from recognizer.oov.models import MODELS, Material, base, loops
from recognizer.oov.models.fillers import new_word_rate
from recognizer.oov.transcription import transcribe_unknown
from recognizer.settings import OOV_LOOPS, OOV_MODELS, Settings
from tests.support.speech import posteriors_of

TEXT = text_domain(
    ["see me", "see me", "see tuba", "me too"]
)  # S IY, M IY, T UW B AH, T UW
TOWNS = Domain(
    None,
    {"town": NameClass("town")},
    (Sentence(GENERAL, ("see", "{town}"), 9), Sentence(GENERAL, ("me",))),
)


@pytest.fixture(autouse=True)
def small_dictionary(monkeypatch):
    monkeypatch.setattr(base, "_FEWEST_EXAMPLES", 0)
    monkeypatch.setattr(
        loops,
        "dictionary_words",
        lambda step=1: [("B", "UW", "T"), ("T", "UW", "B", "AH")],
    )


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    lexicon = Lexicon(tmp_path_factory.mktemp("towns") / "lexicon.db")
    lexicon.import_names(["Tuba", "Boot"], "town")
    return lexicon


def built(name, **more):
    return MODELS[name](Material(TEXT, **more))


def followers(oov, token):
    return set(oov.model.counts.get((token,), ()))


def best(grammar, phones, loops):
    first = Spliced.bare(grammar).decode(
        -np.log(posteriors_of(phones, 0.9999)), None, loops, 40.0, 2000
    )
    path = first.lattice.best(1)[0]
    return first.text(path), path


def test_the_settings_offer_every_model_and_no_other():
    assert set(MODELS) == set(OOV_MODELS)
    with pytest.raises(
        InputError, match="oov_model is 'phones'; choose from corpus, dictionary"
    ):
        Settings(oov_model="phones")


def test_words_seen_once_are_unknown():
    assert (TEXT.vocabulary, TEXT.unknown_words) == (("me", "see"), ("tuba", "too"))
    assert TEXT.sentences[2].tokens == ("see", "{unknown}")


def test_a_given_vocabulary_may_hold_words_that_the_text_lacks():
    grammar = compile_grammar(
        text_domain(["See me!", "", "see tuba"], ["See", "zoo"]), Settings()
    )
    assert best(grammar, "S IY Z UW", {UNKNOWN: 0.0})[0] == "see zoo"


@pytest.mark.parametrize(
    ("lines", "problem"), [(["", "?"], "no words"), (["see me"], "vocabulary is empty")]
)
def test_too_little_text(lines, problem):
    with pytest.raises(InputError, match=problem):
        text_domain(lines)


def test_each_phone_bigram_learns_from_its_own_source():
    assert built("corpus").model.counts["IY",] == {
        "M": 2,
        "T": 2,
        "</s>": 2,
    }  # across words
    assert built("dictionary").model.counts["UW",] == {"T": 1, "B": 1}
    assert built("names").model.counts["UW",] == {"B": 1, "</s>": 1}


def test_the_names_of_a_domain_are_its_lexicons(lexicon):
    assert MODELS["names"](Material(TOWNS, lexicon)).model.counts["<s>",] == {
        "T": 1,
        "B": 1,
    }


def test_the_oracle_allows_what_is_foretold_once_and_nothing_else():
    model = built("oracle", foretold=["boot", "zoo"]).model
    assert model.probability(("<s>",), "Z_UW") == pytest.approx(
        1 / len(model.counts["<s>",])
    )
    assert model.probability(("Z_UW",), "</s>") == 1
    assert "T_UW" not in model.counts[()]


def test_the_four_filler_designs():
    def entries(design):
        units = built(f"{design}-lm1").units
        return sorted(
            "|".join(" ".join(sound.phones) for sound in sounds)
            for sounds in units.values()
        )

    assert entries("unique-phonemic") == ["AH|B|IY|M|S|T|UW"]
    assert entries("individual-phonemic") == ["AH", "B", "IY", "M", "S", "T", "UW"]
    assert entries("grouped-syllabic") == [
        "B AH",
        "M IY|S IY",
        "T UW",
    ]  # said 1, 3 and 2 times
    assert entries("individual-syllabic") == ["B AH", "M IY", "S IY", "T UW"]


def test_the_four_filler_language_models():
    one, two, three, four = (
        built(f"individual-syllabic-lm{number}") for number in (1, 2, 3, 4)
    )
    assert (followers(one, "see"), followers(one, "S_IY")) == (
        {"me", "{unknown}"},
        {"M_IY", "T_UW"},
    )
    assert (followers(two, "see"), followers(two, "S_IY")) == (
        {"me", "{unknown}"},
        set(),
    )
    assert (followers(three, "see"), followers(three, "S_IY")) == (
        {"me", "T_UW"},
        set(),
    )
    rate = new_word_rate([words for words, _ in Material(TEXT).text])
    assert one.model.counts[()]["S_IY"] == pytest.approx(3, abs=0.25)
    assert (
        four.model.counts[()]["S_IY"] == pytest.approx(3 * rate, abs=0.25)
        and rate < 0.6
    )


def test_the_new_word_rate_is_the_slope_of_the_vocabularys_growth():
    assert new_word_rate([[n, -n] for n in range(1, 20)]) == pytest.approx(1)
    assert new_word_rate([["a", "b"]] * 20) < 0.01


def test_a_hybrid_model_writes_unknown_words_as_fragments():
    hybrid = built("fragments")
    assert followers(hybrid, "see") == {"me", "T_UW_B_AH"}
    assert followers(hybrid, "me") == {"</s>", "T_UW"}


@pytest.mark.parametrize("name", OOV_MODELS)
def test_every_model_gives_one_link_for_an_unknown_word_and_none_for_known_ones(name):
    grammar = compile_grammar(TEXT, Settings(oov_model=name, oov_cost=1.0))
    assert bool(grammar.hybrid_starts) == (name not in OOV_LOOPS)
    text, path = best(grammar, "S IY T UW B AH", {UNKNOWN: 1.0})
    if name.endswith(
        ("corpus", "lm1", "lm2", "lm4")
    ):  # these have learned "see" too, and may take it in
        assert text.endswith("<oov>") and text.count("<oov>") == 1
    else:
        assert (text, path.steps[1][1:]) == ("see <oov>", (5, 12))
    assert best(grammar, "S IY M IY", {UNKNOWN: 1.0})[0] == "see me"
    costs = -np.log(posteriors_of("T UW B AH", 0.9999))
    assert transcribe_unknown(grammar, costs) == ("T", "UW", "B", "AH")


@pytest.mark.parametrize("name", ["fragments", "learned", "grouped-syllabic-lm3"])
def test_a_second_pass_does_not_see_a_hybrids_units(name, lexicon):
    grammar = compile_grammar(TOWNS, Settings(oov_model=name), lexicon)
    assert best(grammar, "S IY T UW B AH", {"town": 0.0})[0] == "see <oov>"
    assert "<oov>" not in best(grammar, "S IY T UW B AH", {})[0]


def test_a_cached_graph_follows_the_model_and_the_names_it_learned_from(
    empty_home, tmp_path
):
    lexicon = Lexicon(tmp_path / "lexicon.db")

    def costs(name):
        return load_grammar(
            TOWNS, Settings(oov_model=name), lexicon
        ).network.cost.tobytes()

    lexicon.import_names(["Tuba"], "town")
    plain, named = costs("dictionary"), costs("names")
    lexicon.import_names(["Zoo"], "town")
    assert costs("dictionary") == plain
    assert len({plain, named, costs("names")}) == 3
