"""A file's record as text, and its conversion to a row."""

import html
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from lexicon_db.errors import InputError
from lexicon_db.importers.options import ReadOptions
from lexicon_db.importers.values import parse_degrees, parse_population, parse_time_zone
from lexicon_db.names.people import in_speaking_order
from lexicon_db.places.regions import canonical_region, state_code
from lexicon_db.sounds.respelling import parse_sounds
from lexicon_db.store.rows import MAX_NAME_LENGTH, NO_DATA, ImportReport, Row, Written

Value = TypeVar("Value")

_NOTHING = {"", *"- -- \u2013 \u2014 ? n/a #n/a nan null none unknown \\n".split()}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!)")
_TAG = re.compile(r"</?(?:b|i|u|p|br|em|strong|span|div) ?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_TOTALS = {"total", "totals", "subtotal", "grand total", "sum"}
_MAX_ALIASES = 50


@dataclass(slots=True)
class Record:
    """One line of a file, as text by field."""

    line: int
    fields: dict[str, str]
    fault: str = ""  # what is wrong with it
    left_out: str = ""  # why a sound record is not taken
    data: Mapping[str, str] | None = None  # the kept columns
    written: Written | None = None

    @property
    def is_total(self) -> bool:
        """Whether it is the sum at the foot of a spreadsheet."""
        filled = {field for field, text in self.fields.items() if text}
        label = self.fields.get("name", "").lower().rstrip(":")
        if label != "sum":  # which may be a village
            # A spreadsheet adds up every column of numbers.
            filled -= {"latitude", "longitude"}
        if label not in _TOTALS:
            return False
        if label != "sum" and filled == {"name"}:
            return bool(self.data) or self._has_only_figures_beside_it()
        return filled == {"name", "population"}

    def _has_only_figures_beside_it(self) -> bool:
        filled = [cell for cell in self.written.cells if cell] if self.written else []
        return len(filled) > 1 and sum(map(_has_letters, filled)) == 1


@dataclass(frozen=True)
class Records:
    """A table's records, and a description of how it was read."""

    layout: str
    records: Iterator[Record]
    has_columns: bool = True  # and is not a bare list


def is_a_total(cell: str) -> bool:
    """Whether a cell labels a row of sums. Sum alone may be a name."""
    return cell.lower().rstrip(":") in _TOTALS - {"sum"}


def to_row(record: Record, options: ReadOptions, report: ImportReport) -> Row | None:
    """A bad name costs the row, any other bad value only itself. Both are reported."""
    name = _without_markup(record.fields.get("name", ""))
    if options.style == "person":
        name = in_speaking_order(name)

    def value(field: str, parse: Callable[[str], Value]) -> Value | None:
        text = record.fields.get(field, "")
        if text.lower() in _NOTHING or (text == "NA" and field != "region"):
            return None
        try:
            return parse(text)
        except InputError as error:
            reason = str(error) if field == "say" else f"{field} {text[:30]!r} {error}"
            report.note(record.line, name, reason, skipped=False)
            return None

    if record.is_total:
        record.left_out = "a total"
    if record.left_out:
        report.skipped[record.left_out] += 1
        return None
    try:
        if record.fault or _SPREADSHEET_ERROR.fullmatch(name):
            raise InputError(record.fault or "a spreadsheet's error value")
        region = value("region", lambda text: _region(text, options.class_name))
        written = record.written or Written(record.line)
        row = Row(name, region, data=record.data or NO_DATA, written=written)
    except InputError as error:
        report.note(record.line, name, str(error), skipped=True)
        return None
    latitude = value("latitude", lambda text: parse_degrees(text, 90))
    longitude = value("longitude", lambda text: parse_degrees(text, 180))
    # A position of 0, 0 means that it is unknown.
    if latitude is not None and longitude is not None and (latitude or longitude):
        row.latitude, row.longitude = latitude, longitude
    row.timezone = value("timezone", parse_time_zone)
    row.population = value("population", parse_population)
    row.aliases = value("aliases", _aliases) or ()
    row.sounds = value("say", _sounds) or ()
    return row


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _without_markup(name: str) -> str:
    """A list that was copied from a web page may hold <b> and &amp;."""
    if "<" not in name and ";" not in name:
        return name
    return _ENTITY.sub(lambda found: html.unescape(found[0]), _TAG.sub(" ", name))


def _region(text: str, class_name: str) -> str | None:
    if text.startswith("US-") and state_code(text[3:]):  # ISO 3166-2
        text = text[3:]
    return canonical_region(text, class_name)


def _sounds(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(parse_sounds(way).phones for way in _several(text))


def _several(text: str) -> list[str]:
    return [
        part.strip()
        for part in re.split("[;|]" if re.search("[;|]", text) else ",", text)
        if part.strip()
    ]


def _aliases(text: str) -> tuple[str, ...]:
    aliases = tuple(_several(text))
    if len(aliases) > _MAX_ALIASES or any(
        len(alias) > MAX_NAME_LENGTH for alias in aliases
    ):
        raise InputError(
            f"are more than {_MAX_ALIASES}, or longer than {MAX_NAME_LENGTH} characters"
        )
    return aliases
