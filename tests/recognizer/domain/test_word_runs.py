"""Counted runs of words, and hesitations, in a domain's language model."""

import pytest

from lexicon_db import InputError
from recognizer.domain import load_domain
from recognizer.graph.class_models import decoding_model
from tests.support.domains import write_domain

SPEECH = """
    classes:
      town: {sources: [towns.csv]}
    templates: ["[please] (a | one) (ticket | seat) to {town} [today]"]
"""
RUNS = {("fare",): 3.0, ("a", "fare"): 3.0, ("fare", "to", "{town}"): 1.5}
TABLE = "words\tcount\nfare\t3\na fare\t3\nfare to {town}\t1.5\n"


def domain_with(folder, table, encoding="utf-8"):
    (folder / "runs.tsv").write_bytes(table.encode(encoding))
    speech = SPEECH + "    word_runs: runs.tsv\n"
    return load_domain(write_domain(folder, speech, towns="Ely"))


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        (TABLE, "utf-8"),
        (TABLE.replace("\n", "\r\n\r\n"), "utf-16"),
        (TABLE.replace("\t", ";").replace(".", ","), "utf-8-sig"),
        ("Counted in May\n" + TABLE.replace("\t", ",").replace("wo", "WO"), "cp1252"),
    ],
)
def test_a_table_reads_alike_however_it_was_saved(tmp_path, table, encoding):
    assert domain_with(tmp_path, table, encoding).word_runs == RUNS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a fare to ely\t1", "more than 3 words"),
        ("fare <s>\t1", "cannot be part of a sentence"),
        ("to {twon}\t1", "no class '{twon}'; did you mean 'town'"),
        ("2 fares\t1", "'2' is not one word as it is said"),
        ("fares\tmany", "'many' is no count"),
        ("fares\t-1", "'-1' is no count"),
        ("fares\t1,000", "'1,000' may be a thousand times"),
    ],
)
def test_a_bad_row_is_named_with_its_line(tmp_path, row, cause):
    with pytest.raises(InputError, match=rf"runs\.tsv:5: .*{cause}"):
        domain_with(tmp_path, TABLE + row)


def test_a_missing_file_or_header_is_named(tmp_path):
    with pytest.raises(InputError, match='no header with a "words" column'):
        domain_with(tmp_path, "fare\t3\n")
    (tmp_path / "runs.tsv").unlink()
    with pytest.raises(InputError, match=r"there is no file 'runs\.tsv'"):
        load_domain(tmp_path)


def test_counted_wording_becomes_likely_and_the_model_still_sums_to_one(tmp_path):
    plain = decoding_model(load_domain(write_domain(tmp_path, SPEECH, towns="Ely")))
    counted = decoding_model(domain_with(tmp_path, TABLE))
    asked = "a fare to {town}".split()
    assert counted.cost(asked) < plain.cost(asked) - 5
    for history in ("a",), ("fare", "to"), ("to", "um"):
        chances = (counted.probability(history, word) for word in counted.counts[()])
        assert sum(chances) == pytest.approx(1)


def test_a_name_is_still_expected_after_a_hesitation(tmp_path):
    model = decoding_model(load_domain(write_domain(tmp_path, SPEECH, towns="Ely")))
    assert model.probability(("to",), "um") > 5 * model.probability(("a",), "um")
    assert model.probability(("to", "um"), "{town}") > 0.8


def test_a_curly_apostrophe_is_an_apostrophe(tmp_path):
    assert ("what's",) in domain_with(tmp_path, TABLE + "what\u2019s\t2\n").word_runs
