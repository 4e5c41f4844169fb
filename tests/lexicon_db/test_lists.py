"""Other people's lists: the columns read, what merges, and what a search finds."""

import io
import zipfile

import openpyxl
import pytest

from lexicon_db import InputError
from lexicon_db.importers.table_reader import read_table
from lexicon_db.importers.text_encoding import decode_text

STAFF = """Name,Department,Extension,Salary
John Smith,Sales,4101,70001
John Smith,Legal,4102,70002
Maria Garcia,Sales,4103,70003
Maria Garcia,Sales,4104,70004
"Kowalczyk, Robert",Legal,4111,70005
Siobhan O'Sullivan,HR,4105,70006
"""


def named(lexicon, class_name="place"):
    return [(entry.name, entry.region) for entry in lexicon.entries(class_name)]


@pytest.fixture
def staff(lexicon, write):
    file = write(STAFF)
    lexicon.import_file(file, "person", style="person", keep=["Extension"], sync=True)
    return lexicon


@pytest.mark.parametrize(
    "pair",
    [
        ("Haloperidol .5 mg", "Haloperidol 5 mg"),
        ("Folate 5 µg", "Folate 5 g"),
        ("Pipe 1½", "Pipe 11/2"),
        ("Gate 20-1", "Gate 21"),
        ("Level -1", "Level 1"),
        ("東京 Station", "大阪 Station"),
    ],
)
def test_names_that_differ_never_merge(lexicon, pair):
    assert lexicon.import_names(pair).added == 2
    assert [lexicon.import_names([name]).added for name in pair] == [0, 0]
    assert lexicon.import_names(pair[:1], "other").added == 1
    assert lexicon.import_names(pair[1:], "other").added == 1


HEADERS = {
    "two columns": ("person", "lastName,firstName,city\nDoe,Jo,Austin", "Jo Doe", None),
    "name and surname": ("place", "Name,Surname\nJo,Doe", "Jo Doe", None),
    "Outlook": (
        "person",
        "Title,First Name,Middle Name,Last Name,Suffix,Company,Department,Job Title\n"
        "Dr.,Jo,Ann,Doe,Jr.,Acme,Legal,Counsel",
        "Dr. Jo Ann Doe Jr.",
        "Legal",
    ),
    "Google": (
        "person",
        "Name,Given Name,Additional Name,Family Name,Yomi Name,Name Prefix,Location\n"
        "Jo Doe,Jo,,Doe,,,Austin",
        "Jo Doe",
        None,
    ),
    "Active Directory": (
        "staff",
        "#TYPE Selected.ADUser\nSamAccountName,GivenName,Surname,Title,Department\n"
        "jdoe,Jo,Doe,Counsel,Legal",
        "Jo Doe",
        "Legal",
    ),
    "numeric region": (
        "place",
        "region,state,county,pop\n3,Alabama,Clay County,16000",
        "Clay County",
        "AL",
    ),
    "Census estimates": (
        "place",
        "SUMLEV,REGION,DIVISION,STATE,COUNTY,STNAME,CTYNAME,POPESTIMATE2020\n"
        "050,3,6,01,027,Alabama,Clay County,14000",
        "Clay County",
        "AL",
    ),
    "OurAirports": (
        "airport",
        "id,ident,type,name,latitude_deg,longitude_deg,iso_country,iso_region,"
        "municipality\n1,K1,small,Smith Field,32.7,-96.4,US,US-TX,Dallas",
        "Smith Field",
        "TX",
    ),
    "FDA": (
        "drug",
        "PRODUCTNDC\tPRODUCTTYPENAME\tPROPRIETARYNAME\tPROPRIETARYNAMESUFFIX\t"
        "NONPROPRIETARYNAME\tACTIVE_NUMERATOR_STRENGTH\tACTIVE_INGRED_UNIT\n"
        "1-2\tHUMAN\tZestra\tXR\tzestrapril\t.5\tmg/1",
        "Zestra XR .5 mg",
        None,
    ),
    "Entra ID, for a mailbox": (
        "person",
        "displayName,surname,givenName,department\nHelp Desk,,,IT",
        "Help Desk",
        "IT",
    ),
    "staff with their managers": (
        "person",
        "Manager First Name,Manager Last Name,Legal First Name,Legal Last Name\n"
        "Al,Roe,Jo,Doe",
        "Jo Doe",
        None,
    ),
    "NaPTAN": (
        "place",
        "ATCOCode,CommonName,Street,LocalityName\n01A,The Green,Oak Road,Fishponds",
        "The Green",
        None,
    ),
    "subject first": ("place", "Station,City,State\nUnion,Denver,CO", "Union", "CO"),
    "tildes": ("item", "No~DF;Route~Drug\n1~TABLET;ORAL~Zestra", "Zestra", None),
    "form": (
        "item",
        "Drug Name,Strength,Dosage Form\nZestra,5 mg,ER tablet",
        "Zestra 5 mg ER tablet",
        None,
    ),
    "strength": ("item", "Drug,Strength\nWarfarin,5 mg", "Warfarin 5 mg", None),
    "a total": ("item", "Drug,Dose,SKU\nZestra,5,A\nTotal,5,", "Zestra 5", None),
    "a total, with nothing kept": ("item", "Drug,Qty\nZest,5\nTotal,5", "Zest", None),
    "a firm called Total": ("item", "Name,Sells\nTotal,fuel", "Total", None),
    "a direction in both": ("stop", "Stop,Dir\nOak NB,Northbound", "Oak NB", None),
    "unit in the header": (
        "item",
        "Item,Strength (mcg),Form\nZestra,50,tablet",
        "Zestra 50 mcg tablet",
        None,
    ),
    "unit in both": ("item", "Drug,Dose (mg)\nZestra,50 mcg", "Zestra 50 mcg", None),
    "two streets": (
        "stop",
        "Stop ID,On Street,Cross Street,Direction,City\n1,Main St,Oak Ave,NB,Erie",
        "Main St & Oak Ave (NB)",
        None,
    ),
    "a stop beside its streets": (
        "stop",
        "Stop Name,On Street,At Street,Direction\nTown Hall,Main St,Oak Ave,Southbound",
        "Town Hall (Southbound)",
        None,
    ),
    "no direction of travel": ("item", "Name,Direction\nBolt,Left", "Bolt", None),
    "a gap": ("person", "First,Middle,Last\nNan,NaN,Null", "Nan Null", None),
    "markup": ("item", "name,id\n<b>Nut &amp; Bolt</b>,1", "Nut & Bolt", None),
    "empty column": ("item", "name,\nBolt,\n", "Bolt", None),
    "broken cell": ("item", 'name\n"Long\nBolt"\n', "Long Bolt", None),
    "a list": ("person", "Doe, Jo\n", "Jo Doe", None),
}


@pytest.mark.parametrize("kind", HEADERS)
def test_the_headers_of_real_lists(lexicon, write, kind):
    class_name, text, *expected = HEADERS[kind]
    style = "person" if class_name == "person" else None
    keep = ["SKU"] if "SKU" in text else []
    lexicon.import_file(write(text), class_name, style=style, keep=keep)
    assert named(lexicon, class_name) == [tuple(expected)]


@pytest.mark.parametrize(
    ("class_name", "text", "mapping"),
    [
        ("person", "Who,City\nJo Doe,Austin", "name=Who"),
        ("person", "Title,Who\nClerk,Jo Doe", "name=Who"),
        ("shop", "Trading as,Town\nAcme,Austin", "name='Trading as'"),
        ("item", "brand_name,generic_name\nZestra,zestrapril", "name=brand_name"),
        ("place", "Firm,City\nAcme,Austin\nBolts Inc,Austin", "name=Firm"),
        (
            "item",
            "Trade_Name,Maker_Name,Strength\nZestra,Acme,5 mg",
            "name=Trade_Name --column name=Strength",
        ),
        (
            "item",
            "Generic Name,Brand Name,Strength,Unit\nzestrapril,Zestra,5,mcg",
            "name='Generic Name' --column name=Strength --column name=Unit",
        ),
        ("person", "Name,Ext,,Name,Ext\nJo Doe,1,,Al Roe,2", "name=1"),
    ],
)
def test_an_unclear_choice_is_refused(lexicon, write, class_name, text, mapping):
    with pytest.raises(InputError, match=f"--column {mapping}"):
        lexicon.import_file(write(text), class_name)


def test_a_dose_without_its_medicine_is_skipped_and_reported(lexicon, write):
    file = write("Drug,Strength\nWarfarin,1 mg\n,2 mg\nAspirin,81 mg\n")
    report = lexicon.import_file(file, "item")
    assert named(lexicon, "item") == [("Warfarin 1 mg", None), ("Aspirin 81 mg", None)]
    (reason,) = report.skipped
    assert "repeat its first column" in reason


def test_columns_are_joined_and_regions_found_by_their_name(lexicon, write):
    file = write("A,B,State,Floor\nJo,Doe,TX,3\n")
    lexicon.import_file(file, columns={"name": ["A", "2"]}, regions="floor")
    assert named(lexicon) == [("Jo Doe", "3")]


def test_columns_are_numbered_where_there_is_no_header(lexicon, write):
    lexicon.import_file(write("Jo,Doe,1\nAl,Roe,2\n"), columns={"name": ["1", "2"]})
    assert named(lexicon) == [("Jo Doe", None), ("Al Roe", None)]


@pytest.mark.parametrize(
    ("row", "keep"), [("Smith, John,4101", ["code"]), ("Warfarin 2,5 mg,A1", [])]
)
def test_a_row_that_a_stray_comma_shifted_is_skipped(lexicon, write, row, keep):
    report = lexicon.import_file(write(f"name,code\n{row}\nOak,7\n"), keep=keep)
    assert named(lexicon) == [("Oak", None)]
    assert "more cells" in report.problems[0].reason


def test_of_a_gtfs_feed_only_the_stops_are_read(lexicon, write):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as feed:
        feed.writestr("routes.txt", "route_id,route_long_name\n1,Crosstown\n")
        feed.writestr("stops.txt", "stop_id,stop_name\n007,Oak Pl\n")
    lexicon.import_file(write(content.getvalue()), "stop", keep=["stop_id"])
    assert [entry.data for entry in lexicon.entries("stop")] == [{"stop_id": "007"}]


def test_a_workbooks_numbers_are_read_as_they_are_shown(lexicon, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Drug", "Strength", "Code"])
    for name, strength, shape in ("Cream", 0.025, "0.0%"), ("Pill", 5, '0" mg"'):
        book.active.append([name, strength, 215])
        _, strength_cell, code_cell = book.active[book.active.max_row]
        strength_cell.number_format, code_cell.number_format = shape, "0000"
    book.save(tmp_path / "stock.xlsx")
    lexicon.import_file(tmp_path / "stock.xlsx", "item", keep=["Code"])
    found = {entry.name: entry.data["code"] for entry in lexicon.entries("item")}
    assert found == {"Cream 2.5%": "0215", "Pill 5 mg": "0215"}


def test_among_decimal_commas_no_dose_is_guessed_to_be_thousands(lexicon, write):
    file = write("Drug;Dose;Unit\nZestra;0,5;mg\nCoreg;3,125;mg\nFolate;1.000;mcg\n")
    report = lexicon.import_file(file, "item")
    assert named(lexicon, "item") == [("Zestra 0,5 mg", None)]
    assert ["two ways" in problem.reason for problem in report.problems] == [True] * 2


def test_an_extension_that_became_a_float_can_be_dialled(lexicon, write):
    lexicon.import_file(write("name,ext\nJo,4100.0\n"), keep=["ext"])
    assert lexicon.entries()[0].data == {"ext": "4100"}


def test_a_preferred_name_is_shortened_like_any_other(lexicon, write):
    file = write("First Name,Last Name,Preferred Name\nJohannes,Roe,Hans\n")
    lexicon.import_file(file, "person", style="person")
    assert lexicon.lookup("Hans", "person").entries[0].name == "Johannes Roe"


def test_a_merge_is_reported_with_what_it_lost(lexicon, write):
    (merge,) = lexicon.import_file(write(STAFF), "person").merges
    assert (merge.line, merge.into_line) == (5, 4)
    assert merge.differs_in == ("Extension", "Salary")


def test_only_kept_columns_are_stored_and_they_keep_rows_apart(staff):
    extensions = [e.data["extension"] for e in staff.named("Maria Garcia", "person")]
    assert extensions == ["4103", "4104"]
    stored = b"".join(file.read_bytes() for file in staff.path.parent.glob("names.db*"))
    assert b"4104" in stored and b"70004" not in stored


def test_a_missing_column_cannot_be_kept(lexicon, write):
    with pytest.raises(InputError, match="did you mean 'Extension'"):
        lexicon.import_file(write(STAFF), keep=["Extention"])
    with pytest.raises(InputError, match="no key 'sku'"):
        lexicon.import_file(write('{"name": "Oak"}\n'), keep=["sku"])


@pytest.mark.parametrize(
    ("old", "new", "data"),
    [
        ("Legal,4111", "Legal,4999", [{"extension": "4999"}]),
        ("Legal,4111", "Sales,4999", [{"extension": "4999"}]),
        ("Kowalczyk", "Other", [{}]),
    ],
    ids=["new extension", "new department", "gone"],
)
def test_a_taught_entry_never_keeps_a_stale_extension(staff, write, old, new, data):
    staff.add("Robert Kowalczyk", "person", aliases=["Big Bob"])
    file = write(STAFF.replace(old, new))
    staff.import_file(file, "person", keep=["Extension"], sync=True)
    assert [entry.data for entry in staff.named("Robert Kowalczyk", "person")] == data
    assert staff.named("Big Bob", "person")


def test_a_person_is_removed_with_all_short_forms(staff, write):
    staff.remove("Kowalczyk, Robert", "person")
    staff.import_file(write(STAFF), "person", keep=["Extension"])
    assert not staff.lookup("Kowalczyk", "person")


def test_a_new_style_keeps_what_was_taught(lexicon):
    entry = lexicon.add("Oak St + Elm St", "stop", sounds="OW K", aliases=["Town Sq"])
    lexicon.set_style("stop", "street")
    whole = lexicon.forms_of(entry)[0]
    assert whole.spoken == "oak street and elm street"
    assert whole.pronunciations[0].phones == ("OW", "K")
    assert lexicon.named("Elm at Oak", "stop") == lexicon.named("Town Square", "stop")


@pytest.mark.parametrize(
    ("text", "extensions", "is_sure"),
    [
        ("kowalczyk", ["4111"], True),
        ("Mr. Bob Kowalczyk", ["4111"], True),
        ("John Legal", ["4102"], True),
        ("smith", ["4101", "4102"], True),
        ("John Smyth", ["4101", "4102"], False),
        ("shivawn", ["4105"], False),
    ],
)
def test_typed_people(staff, text, extensions, is_sure):
    matches = [m for m in staff.search(text, "person") if m.confidence > 0.1]
    assert [match.entry.data["extension"] for match in matches] == extensions
    assert (sum(match.confidence for match in matches) > 0.85) == is_sure


@pytest.mark.parametrize(
    ("text", "first", "is_sure"),
    [
        ("haloperidol .5 mg", "Haloperidol 0.5 mg", True),
        ("haloperidol five", "Haloperidol 5 mg", True),
        ("haloperidl 5 mg", "Haloperidol 5 mg", False),
        ("warfarin 25 mg", "Warfarin 2.5 mg", False),
        ("warfarin 2", "Warfarin 2.5 mg", False),
        ("warfarin 2.5 mcg", "Warfarin 2.5 mg", False),
        ("warfarin three point five milligrams", "Warfarin 2.5 mg", False),
    ],
)
def test_typed_doses(lexicon, text, first, is_sure):
    lexicon.import_names(["Haloperidol 5 mg", "Haloperidol 0.5 mg", "Warfarin 2.5 mg"])
    best = lexicon.search(text)[0]
    assert (best.entry.name, best.confidence > 0.85) == (first, is_sure)


@pytest.mark.parametrize(
    ("text", "encodings"),
    [
        ("Name,Dept\nYamada Taro,営業部\n", ["cp932"]),
        ("name\nO\u2019Fallon\n", ["cp932", "gbk", "cp1252", "mac_roman"]),
        ("name,region\nBeijing,北京\nShanghai,上海市\n", ["gbk", "cp932", "utf-16"]),
        ("name\nJosé Hernández\n", ["gbk", "cp1252", "mac_roman", "cp850"]),
        ("name\nÉcole Müller\nCañon\n", ["cp1252", "mac_roman"]),
    ],
)
def test_encodings(text, encodings):
    for encoding in encodings:
        assert decode_text(text.encode(encoding)) == text, encoding


def test_any_table_is_read_by_its_headers(write):
    file = write("Report\n\nNo.;From\n1;DEN\n;\nNo.;From\n2\n".encode("utf-16"))
    headers = {"number": ["no"], "origin": ["origin", "from"]}
    assert list(read_table(file, headers, lambda f: len(f) == 2, lacking="")) == [
        (4, {"number": "1", "origin": "DEN"}),
        (7, {"number": "2", "origin": ""}),
    ]
    with pytest.raises(InputError, match=r"names\.csv: is no timetable"):
        list(read_table(file, headers, lambda _: False, lacking="is no timetable"))
