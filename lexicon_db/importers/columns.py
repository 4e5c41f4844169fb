"""What a header may mean, by its usual names or by the user's mapping."""

import difflib
import re
from collections.abc import Sequence

from lexicon_db.errors import InputError
from lexicon_db.importers.options import ReadOptions
from lexicon_db.places.regions import state_code
from lexicon_db.records import data_key

# Each field's headers, without case, spaces or punctuation. An earlier one wins.
HEADERS = {
    "name": """name fullname displayname featurename placename employee person
        staffmember commonname instnm ndcdescription place city town station stop street
        locality village municipality ctyname clinic product drug medication medicine
        proprietaryname airport surname lastname title label location names places
        cities towns stations stops streets products surnames clinics nom nombre""",
    "region": """region state statealpha statecode stateid stateabbr stateabbreviation
        usps stusps stabbr st statename stname stateprovince province isoregion
        regioncode admin1 admin1code regionname county countyname district country
        countrycode isocountry""",
    "latitude": """latitude lat latitudedeg latdeg decimallatitude latdd primlatdec
        intptlat stoplat y""",
    "longitude": """longitude longitud lon lng long longitudedeg londeg
        decimallongitude londd primlongdec intptlong intptlon stoplon x""",
    "timezone": "timezone tz stoptimezone",
    "population": "population pop popestimate inhabitants residents",
    "aliases": """aliases alias aka alsoknownas synonyms othernames altnames
        alternatenames alternativenames ttsstopname""",
    "say": "say pronunciation soundslike sounds respelling",
}
# Columns that hold a part of a name, or that serve as the region of a person.
_PARTS = {
    "honorific": "nameprefix prefix honorific salutation title",
    "first": "firstname givenname forename first fname given prenom vorname",
    "nickname": "nickname preferredname knownas",
    "middle": "middlename additionalname middleinitial middle",
    "last": "lastname surname familyname last lname sn nachname",
    "suffix": "suffix namesuffix proprietarynamesuffix",
    "strength": "strength dose dosage activenumeratorstrength",
    "unit": "unit units strengthunit doseunit activeingredunit",
    "form": "dosageform dosageformname doseform form formulation",
    "on": "onstreet mainstreet primarystreet street streetname",
    "cross": "crossstreet atstreet crossstreetname intersectingstreet",
    "direction": "direction dir traveldirection bound",
    "department": """department dept departmentname organizationdepartment
        organization1department team division""",
}
# These say where something is, unless the list is itself of such places.
WHEREABOUTS = {"place", "city", "town", "locality", "village", "municipality"}
WHEREABOUTS |= {"location", "street"}
SOME_NAME = 100  # the rank of a header such as brand_name, which may name anything
_NOUN_AND_NAME = 4.5  # the rank of station_name, which is just after placename

_RANKS = {
    header: (field, rank)
    for field, names in HEADERS.items()
    for rank, header in enumerate(names.split())
}
_PART_OF = {header: part for part, names in _PARTS.items() for header in names.split()}
# Words that say whose name a column holds, where that is the listed person's.
_OWN = "legal|employee|staff|provider|contact|person|member|worker|user"
_PART_OF_OWN_NAME = re.compile(
    rf"(?:{_OWN})+((?:first|given|middle|last|family|sur)name|name(?:pre|suf)fix)"
    r"(?:text)?"
)
_DECIMAL = re.compile(r"[+-]?\d{1,3}[.,]\d+")

Columns = dict[str, int]
Rows = Sequence[Sequence[str]]


def header_key(cell: str) -> str:
    """A header without case, spacing, unit or year, as in Latitude (°N), Pop. 2020."""
    key = re.sub(r"\(.*\)|[\W_]", "", cell[:200].lower())
    return re.sub(r"^(pop|population|popestimate)\d+$", r"\1", key)


def check_fields(options: ReadOptions) -> None:
    """Refuse a mapping to a field that does not exist, or that cannot be joined."""
    for field in options.columns:
        if field not in HEADERS:
            close = difflib.get_close_matches(field, HEADERS, 1)
            remedy = f"choose from {', '.join(HEADERS)}"
            if close:
                remedy = f"did you mean {close[0]}?"
            raise InputError(
                f"there is no field {field!r} to map a column to; {remedy}"
            )
        count = len(options.mapped(field))
        if not count or (count > 1 and field != "name"):
            raise InputError(f"give one column for {field}; only name joins several")


def column_named(text: str, header: Sequence[str]) -> int | None:
    """Where a header stands, however it is spaced or capitalized."""
    if text in header:
        return header.index(text)
    keys = [header_key(cell) for cell in header]
    return keys.index(key) if (key := header_key(text)) and key in keys else None


def column_number(text: str, header: Sequence[str]) -> int | None:
    """Where a column stands that was given by its header or by its number from 1."""
    number = column_named(text, header)
    if number is None and re.fullmatch(r"[1-9]\d{0,3}", text):
        return int(text) - 1
    return number


def from_header(cells: Sequence[str], options: ReadOptions) -> Columns:
    """The fields, parts of names and first kept column that this row would head."""
    chosen = {}
    for field in options.columns:
        text = options.mapped(field)[0]
        # A column's number is no sign of a header: any cell may hold that number.
        if not text.isdigit() and (number := column_named(text, cells)) is not None:
            chosen[field] = number
    mapped = set(chosen.values())
    for field in HEADERS.keys() - options.columns.keys():
        free = [at for _, at in candidates(field, cells, options) if at not in mapped]
        if free:
            chosen[field] = free[0]
    kept = set(map(data_key, options.keep))
    for number, cell in enumerate(cells):
        if part := part_of(cell):
            chosen.setdefault(part, number)
        if kept and data_key(cell) in kept:
            chosen.setdefault("kept", number)
    if "first" not in chosen and "name" not in chosen:
        chosen.pop("last", None)
    if "cross" not in chosen:
        chosen.pop("on", None)
    if len(set(chosen.values())) == 1 and "name" in chosen:
        return {"name": chosen["name"]}  # one cell is one piece of evidence
    return dict(sorted(chosen.items(), key=lambda pair: pair[::-1]))


def part_of(header: str) -> str | None:
    """The part of a name that a column holds: "first" for "Legal First Name"."""
    key = header_key(header)
    own = _PART_OF_OWN_NAME.fullmatch(key)
    return _PART_OF.get(own[1] if own else key)


def candidates(
    field: str, cells: Sequence[str], options: ReadOptions
) -> list[tuple[float, int]]:
    """The rank and number of each column that may hold a field, best first."""
    meanings = ((_field_of(cell, options), at) for at, cell in enumerate(cells))
    return sorted(
        (meaning[1], at) for meaning, at in meanings if meaning and meaning[0] == field
    )


def is_value(cell: str) -> bool:
    """Whether no header would hold this. ID is more often a header than Idaho."""
    return bool(_DECIMAL.fullmatch(cell) or (state_code(cell) and cell.lower() != "id"))


def values_in(rows: Rows, number: int | None) -> list[str]:
    """The cells of one column that are not empty."""
    if number is None:
        return []
    return [cells[number] for cells in rows if number < len(cells) and cells[number]]


def holds_words(rows: Rows, number: int) -> bool:
    """Whether most of a column's values have letters in them."""
    values = values_in(rows, number)
    return 2 * sum(any(map(str.isalpha, value)) for value in values) > len(values)


def from_values(rows: Rows) -> Columns:
    """The fields of a table without a header, as far as its values leave no doubt."""
    columns = [[cell for cell in column if cell] for column in zip(*rows, strict=False)]
    filled = [number for number, column in enumerate(columns) if column]
    decimals = [
        number for number in filled if all(map(_DECIMAL.fullmatch, columns[number]))
    ]
    words = [
        number
        for number in filled
        if all(any(map(str.isalpha, cell)) for cell in columns[number][:5])
    ]
    states = [
        number
        for number in words[1:]
        if sum(not state_code(cell) for cell in columns[number]) * 10 <= len(rows)
    ]
    found = {"name": words[0]} if words else {}
    if states:
        found["region"] = states[0]
    if len(decimals) == 2:
        is_swapped = any(
            abs(float(cell.replace(",", "."))) > 90 for cell in columns[decimals[0]]
        )
        found["latitude"], found["longitude"] = (
            reversed(decimals) if is_swapped else decimals
        )
    return found


def is_called(header: str, noun: str | None) -> bool:
    """Whether a header is a noun, as Stop, Stops and stop_name all are "stop"."""
    key = header_key(noun or "")
    return bool(key) and header_key(header) in (key, key + "s", key + "name")


def _field_of(header: str, options: ReadOptions) -> tuple[str, float] | None:
    """A header's field, and its rank among the headers of that field."""
    key = header_key(header)
    if is_called(header, options.class_name):
        return "name", 0.5
    if is_called(header, options.regions):
        return "region", -1
    if key in _RANKS:
        return _RANKS[key]
    if key.endswith("name") and _PART_OF.get(key) != "department":
        field, rank = _RANKS.get(key[:-4], ("", 0))
        if field == "name":  # station_name is a better name than city
            return "name", _NOUN_AND_NAME + rank / 100
        if re.search(r"([\W_](?i:name)|[a-z]Name)$", header):  # but not Suriname
            return "name", SOME_NAME
    return None
