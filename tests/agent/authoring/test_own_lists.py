"""Domains around a user's own list, and the examples that ship."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

from agent.authoring.check import check_domain
from agent.cli.domain import domain
from agent.dialogue import open_dialogue
from agent.workspace import open_workspace
from lexicon_db import InputError
from recognizer.domain import load_domain, own_lexicon
from tests.support.talking import Caller

ROOT = Path(__file__).parents[3]
# What the release stored for the list of tests/released/domain-1.
RELEASED_DIGEST = "f7b30af035c68b013fc1a797bb3da36aa2a3a271c0643645a5e7dce074d5a52c"
STAFF = "Name,Dept,Extension,Room\nJo Doe,IT,1,A\nJo Doe,IT,1,B\nAl Roe,R&D,2,C\n"


def run(*arguments):
    result = CliRunner().invoke(
        domain, list(map(str, arguments)), catch_exceptions=False
    )
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def start(tmp_path, empty_home):
    def start(text, *options, name="office"):
        file = tmp_path / "my list: {1}.csv"
        file.write_text(text, encoding="utf-8")
        (facts,) = run("init", tmp_path / name, "--from", file, "--json", *options)
        return tmp_path / name, facts

    return start


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (STAFF, [], ("person", "person", ["Extension"])),
        ("stop_id,stop_name\n7,Oak St & Elm St\n", [], ("stop", "street", ["stop_id"])),
        (
            "stop_id,stop_code,stop_name\n7,,Oak St\n",
            [],
            ("stop", "street", ["stop_id"]),
        ),
        ('Name,Unit\n"DOE, JOHN M",FIRE\n', [], ("person", "person", [])),
        ("Name,Phone Ext\nMrs. Adams,301\n", [], ("person", "person", ["Phone Ext"])),
        ("On Street,Cross Street\nMain St,Oak Ave\n", [], ("stop", "street", [])),
        ("Town,State\nKeene,NH\n", [], ("place", "place", [])),
        ("Bolt\nNut\n", ["--class", "part"], ("part", "place", [])),
        (
            "A,B,Price: {$}\nBolt,Long,3\n",
            ["--column", "name=B", "--column", "name=A", "--keep", "Price: {$}"],
            ("item", "place", ["Price: {$}"]),
        ),
    ],
)
def test_a_list_starts_a_sound_domain(start, text, options, expected):
    folder, facts = start(text, *options)
    assert (facts["class"], facts["style"], facts["keep"]) == expected
    assert check_domain(folder).mistakes == []


def test_an_unclear_list_writes_nothing(start, tmp_path):
    with pytest.raises(InputError, match="--column name=brand_name"):
        start("brand_name,generic_name\nZestra,zestrapril\n")
    assert not (tmp_path / "office").exists()


def test_check_shows_columns_and_merges_and_regions_come_from_the_list(start):
    folder, _ = start(STAFF)
    found = {each["kind"]: each for each in run("check", folder, "--json")}
    assert "region from 'Dept', keeping 'Extension'" in found["list"]["layout"]
    assert (found["merge"]["line"], found["merge"]["differs_in"]) == (3, ["Room"])
    departments = load_domain(folder).word_classes["department"]
    assert departments == {"i t": "IT", "r and d": "R&D"}


def test_check_shows_merges_between_files(tmp_path, empty_home):
    (tmp_path / "a.txt").write_text("Elm\nSt. Marys\n")
    (tmp_path / "b.txt").write_text("Saint Marys\nOak\n")
    (tmp_path / "speech.yml").write_text(
        "classes: {stop: {sources: [a.txt, b.txt]}}\ntemplates: {names: ['{stop}']}"
    )
    (merge,) = check_domain(tmp_path).lists[1].merges
    assert str(merge) == "'Saint Marys' is merged with line 2 of a.txt, 'St. Marys'"


def has_addition(folder):
    return bool(open_workspace(folder).lexicon.named("Zed Zee", "person"))


def test_a_moved_folder_keeps_its_lexicon_but_a_copy_or_a_new_one_does_not(start):
    folder, _ = start(STAFF)
    open_workspace(folder).lexicon.add("Zed Zee", "person")
    assert not has_addition(shutil.copytree(folder, folder.with_name("copy")))
    moved = folder.rename(folder.with_name("moved"))
    assert not has_addition(start(STAFF, name="new")[0])
    next(moved.glob("*.csv")).write_text(STAFF.replace("Al Roe", "Al Poe"))
    assert has_addition(moved)
    names = {entry.name for entry in open_workspace(moved).lexicon.entries("person")}
    assert names == {"Jo Doe", "Al Poe", "Zed Zee"}


def test_a_folder_that_moved_before_the_upgrade_keeps_its_lexicon(tmp_path, empty_home):
    released = ROOT / "tests/released"
    former = tmp_path / "parks"
    stored = empty_home / "domains" / own_lexicon._file_name(former)
    stored.parent.mkdir(parents=True)
    shutil.copyfile(released / "lexicon-1.db", stored)
    with closing(sqlite3.connect(stored)) as connection, connection:
        connection.execute(
            "insert into sources values (9, 'place', ?, ?)",
            (str(former / "places.csv"), RELEASED_DIGEST),
        )
    moved = shutil.copytree(released / "domain-1", tmp_path / "elsewhere")
    os.utime(moved / "places.csv", (0, 0))
    assert open_workspace(moved).lexicon.named("Calais")


@pytest.mark.parametrize("example", ["directory", "bus-stops", "pharmacy"])
def test_the_examples_are_clean(example):
    report = check_domain(ROOT / "examples" / example)
    assert report.mistakes == report.warnings == report.lists[0].merges == []


@pytest.mark.parametrize(
    ("labels", "kept"),
    [
        (["Home,1,Work,2", "Home,3,Work,4"], ["Phone 2 - Value"]),
        (["Work,1,Home,2", "Work,3,,"], ["Phone 1 - Value"]),
        (["Work,1,Home,2", "Mobile,3,Work,4"], []),
    ],
)
def test_no_private_phone_of_a_google_export_is_kept_unasked(start, labels, kept):
    phones = ",".join(f"Phone {n} - Label,Phone {n} - Value" for n in (1, 2))
    text = f"First Name,Last Name,{phones}\nJo,Doe,{labels[0]}\nAl,Roe,{labels[1]}\n"
    folder, facts = start(text)
    assert facts["keep"] == kept
    assert ("transfer:" in (folder / "domain.yml").read_text()) == bool(kept)


def test_check_warns_of_extensions_that_are_not_one_number(start):
    rows = "Jo Doe,x2049\nAl Roe,2053 / 2054\nDi Poe,(412) 555-0100\nEd Loe,\n"
    (warning,) = check_domain(start(f"Name,Extension\n{rows}")[0]).warnings
    assert "may not be able to dial '2053 / 2054' of 'Al Roe';" in str(warning)


def test_an_extension_is_dialled_without_its_label(start):
    folder, _ = start("Name,Extension\nJo Doe,x2049\nAl Roe,Ext. 0211\n")
    dialogue = open_dialogue(open_workspace(folder))
    assert Caller(dialogue)("Jo Doe").transfer == "2049"
    assert Caller(dialogue)("Al Roe").transfer == "0211"


def test_a_dose_that_two_products_share_is_asked_about(start):
    rows = """Amoxicillin,250 mg/5 mL,Suspension\nAmoxicillin,250 mg,Capsule
Metformin,500 mg,Tablet\nMetformin ER,500 mg,Tablet
Glipizide,5 mg,Tablet\nGlipizide,5 mg,ER Tablet\n"""
    dialogue = open_dialogue(open_workspace(start(f"Drug,Strength,Form\n{rows}")[0]))

    def outcome(*turns):
        turn = Caller(dialogue)(*turns)
        return turn.act, sorted(mention.entry.name for mention in turn.places)

    capsule, syrup = "Amoxicillin 250 mg Capsule", "Amoxicillin 250 mg/5 mL Suspension"
    assert outcome("amoxicillin 250") == ("ask", [capsule, syrup])
    assert outcome("amoxicillin 250 mg", "the capsule") == ("answer", [capsule])
    assert outcome("amoxicillin 250 mg capsules") == ("answer", [capsule])
    assert outcome("amoxicillin 250 mg suspension") == ("answer", [syrup])
    for text in "metformin 500 ER", "metformin 500 mg extended release":
        assert outcome(text) == ("answer", ["Metformin ER 500 mg Tablet"])
    for text in "glipizide ER 5 mg", "glipizide 5 mg ER":
        assert outcome(text) == ("answer", ["Glipizide 5 mg ER Tablet"])


def test_an_empty_column_and_a_final_stop_are_worded_well(start):
    rows = "1,,Union Station\n2,108,Oak St & Elm Ave.\n"
    folder, _ = start(f"stop_id,stop_code,stop_name\n{rows}")
    caller = Caller(open_dialogue(open_workspace(folder)))
    assert caller("Union Station").reply.endswith("Its stop code is not listed.")
    assert caller("I'm at Oak and Elm").reply.endswith("Elm Ave. Its stop code is 108.")


def test_an_insulin_of_the_fdas_list_is_found_by_its_ratio(start):
    header = "PROPRIETARYNAME,PROPRIETARYNAMESUFFIX,ACTIVE_NUMERATOR_STRENGTH,"
    rows = "Humulin,70/30,100,[iU]/mL\nHumulin,50/50,100,[iU]/mL\nZestril,,10,mg/1\n"
    folder, _ = start(f"{header}ACTIVE_INGRED_UNIT\n{rows}")
    best = open_workspace(folder).lexicon.search("humulin 70/30", "item")[0]
    assert best.entry.name == "Humulin 70/30 100 IU/mL" and best.confidence > 0.4


def test_half_a_departments_name_will_do_unless_another_has_it(start):
    rows = ["Shipping & Receiving", "Sales and Marketing", "Sales/Support", "R&D"]
    text = "".join(f"Jo Doe,{dept},{number}\n" for number, dept in enumerate(rows))
    folder, _ = start(f"Name,Dept,Extension\n{text}")
    phrases = load_domain(folder).word_classes["department"]
    assert phrases["shipping"] == phrases["receiving"] == "Shipping & Receiving"
    assert phrases["marketing"] == "Sales and Marketing"
    assert not {"sales", "r", "d"} & phrases.keys()


@pytest.mark.parametrize(("header", "is_said"), [("Ext", True), ("Work Phone", False)])
def test_a_transfer_tells_an_extension_but_no_other_number(start, header, is_said):
    folder, _ = start(f"First Name,Last Name,{header}\nJo,Doe,4100\n")
    assert ("extension {person_ext}" in (folder / "domain.yml").read_text()) == is_said
