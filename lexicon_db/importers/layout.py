"""Where each field of an entry stands in a table's rows."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from lexicon_db.errors import InputError
from lexicon_db.importers.columns import (
    HEADERS,
    Columns,
    Rows,
    candidates,
    column_number,
    header_key,
    holds_words,
    is_called,
    part_of,
    values_in,
)
from lexicon_db.importers.conversion import Record, is_a_total
from lexicon_db.importers.name_columns import listed, name_columns, whole_name_column
from lexicon_db.importers.options import ReadOptions
from lexicon_db.names.amounts import UNITS, depends_on_the_locale, has_decimal_comma
from lexicon_db.places.regions import state_code
from lexicon_db.records import data_key
from lexicon_db.store.rows import Written

_LINES_REMEMBERED = 50_000  # whose cells are held, to say how merged rows differed
_SHIFTED = "more cells than the header (put quotes around one that holds a comma)"
_TWO_WAYS = (
    "its number can be read in two ways (use decimal points throughout the list)"
)
_HEADLESS = "only the end of a name (repeat its first column on every row)"
_UNIT_IN_HEADER = re.compile(
    rf"[(\[] *(?:in )?((?:{'|'.join(UNITS)}|g|%|units)(?:/[0-9 ]*m?l)?) *[)\]]", re.I
)
_MISSING = ("", "nan", "n/a", "#n/a", "\\n")  # Null and None are surnames


@dataclass(frozen=True)
class Layout:
    """Where each field of a record is found."""

    columns: Columns
    header: Sequence[str] = ()
    first_row: int = 0
    name_parts: Sequence[int] = ()  # when the name joins several columns
    nickname: tuple[int, int] | None = None  # its column, and the surname's
    kept: Mapping[str, int] = field(default_factory=dict)
    whole_name: int | None = None  # for rows that lack a part, such as "Help Desk"
    has_decimal_commas: bool = False  # in its names

    def record(self, line: int, cells: Sequence[str]) -> Record:
        """The record that one row holds."""

        def cell(number: int) -> str:
            return cells[number] if number < len(cells) else ""

        fields = {name: cell(number) for name, number in self.columns.items()}
        # "Total" stands alone, without the sum of a column of strengths.
        if self.name_parts and not is_a_total(cell(self.name_parts[0])):
            parts = [self._as_a_part(cell(at), at) for at in self.name_parts]
            fields["name"] = _joined(parts)
        if self.whole_name is not None and self._lacks_a_part(cells):
            fields["name"] = cell(self.whole_name) or fields["name"]
        if self.nickname and cell(self.nickname[0]):
            alias = _joined([cell(number) for number in self.nickname])
            fields["aliases"] = f"{fields.get('aliases', '')};{alias}"
        remembered = cells if line <= _LINES_REMEMBERED else ()
        return Record(
            line,
            fields,
            fault=self._fault(cells, fields["name"]),
            data={key: _kept_value(cell(number)) for key, number in self.kept.items()},
            written=Written(line, self.header, remembered),
        )

    def __str__(self) -> str:
        sources = {name: [number] for name, number in self.columns.items()}
        sources["name"] = list(self.name_parts) or sources["name"]
        described = [
            f"{name} from {' + '.join(map(self._called, numbers))}"
            for name, numbers in sources.items()
        ]
        if self.kept:
            described.append(
                f"keeping {', '.join(map(self._called, self.kept.values()))}"
            )
        return ", ".join(described)

    def _as_a_part(self, text: str, number: int) -> str:
        """A cell with what its header adds: "5 mg", "& Oak Ave" or "(NB)"."""
        if text.lower() in _MISSING or number >= len(self.header):
            return text
        header = self.header[number]
        unit = _UNIT_IN_HEADER.search(header)
        if unit and text[-1].isdigit():
            return f"{text} {unit[1]}"
        if number == self.name_parts[0]:
            return text
        part = part_of(header) or ""
        return {"cross": f"& {text}", "direction": f"({text})"}.get(part, text)

    def _fault(self, cells: Sequence[str], name: str) -> str:
        if self._is_shifted(cells):
            return _SHIFTED
        if self._lacks_its_head(cells, name):
            return _HEADLESS
        is_unclear = self.has_decimal_commas and depends_on_the_locale(name)
        return _TWO_WAYS if is_unclear else ""

    def _lacks_its_head(self, cells: Sequence[str], name: str) -> bool:
        """True of "2 mg", where a sheet writes a medicine once for all its doses."""
        if not self.name_parts or not re.match(r"[.,]?[0-9]|& |\(", name):
            return False
        first = self.name_parts[0]
        return first >= len(cells) or cells[first].lower() in _MISSING

    def _lacks_a_part(self, cells: Sequence[str]) -> bool:
        return sum(bool(cells[at]) for at in self.name_parts if at < len(cells)) < 2

    def _is_shifted(self, cells: Sequence[str]) -> bool:
        """Whether a stray separator has spoiled a kept column, or a name's number."""
        if not self.header or not any(cells[len(self.header) :]):
            return False
        name, following = [*cells[self.columns["name"] :], "", ""][:2]
        return bool(self.kept) or (name[-1:].isdigit() and following[:1].isdigit())

    def _called(self, number: int) -> str:
        if number < len(self.header):
            return repr(self.header[number])
        return f"column {number + 1}"


def layout_of(
    header: Sequence[str], rows: Rows, found: Columns, options: ReadOptions
) -> Layout:
    """The layout, given what the header's words suggest and the first rows below it."""
    columns = {name: number for name, number in found.items() if name in HEADERS}
    columns.pop("name", None)
    if header and "region" not in options.columns:
        columns.pop("region", None)
        if (region := _region_column(header, rows, found, options)) is not None:
            columns = {"region": region} | columns
    parts = name_columns(header, rows, found, columns, options)
    kept = _kept_columns(header, options)
    nickname = None
    if "nickname" in found and found.get("last") in parts[1:]:
        nickname = found["nickname"], found["last"]
    whole_name = None
    if found.get("first") in parts and not options.mapped("name"):
        whole_name = whole_name_column(header, options)
    return Layout(
        {"name": parts[0]} | columns,
        header,
        name_parts=parts if len(parts) > 1 else (),
        nickname=nickname,
        kept=kept,
        whole_name=whole_name,
        has_decimal_commas=any(
            has_decimal_comma(" ".join(cells[at] for at in parts if at < len(cells)))
            for cells in rows
        ),
    )


def _region_column(
    header: Sequence[str], rows: Rows, found: Columns, options: ReadOptions
) -> int | None:
    taken = {
        column_number(text, header)
        for name in options.columns
        for text in options.mapped(name)
    }
    numbers = [number for _, number in candidates("region", header, options)]
    asked_for = [at for at in numbers if is_called(header[at], options.regions)]
    is_by_department = header_key(options.regions or "") in ("department", "dept")
    if "department" in found and (is_by_department or options.is_of_people):
        numbers.insert(len(asked_for), found["department"])
    numbers = [number for number in numbers if number not in taken]
    if options.class_name == "place" and not asked_for:
        # The regions of places are states, whatever else is called a region.
        numbers.sort(key=lambda at: not any(map(state_code, values_in(rows, at))))
    if asked_for and header_key(header[asked_for[0]]) not in HEADERS["region"].split():
        return next(iter(numbers), None)  # a zone or a floor may well be a number
    named = (number for number in numbers if holds_words(rows, number))
    return next(named, next(iter(numbers), None))


def _kept_columns(header: Sequence[str], options: ReadOptions) -> dict[str, int]:
    keys = [data_key(cell) for cell in header]
    kept = {}
    for wanted in options.keep:
        key = data_key(wanted)
        if not key or key not in keys:
            close = difflib.get_close_matches(wanted, header, 1)
            remedy = f"it has {listed(header) or 'no header, so add one as line 1'}"
            if close:
                remedy = f"did you mean {close[0]!r}?"
            raise InputError(f"has no column {wanted!r} to keep; {remedy}")
        if keys.count(key) > 1:
            raise InputError(f"has several columns {wanted!r}; rename all but one")
        kept[key] = keys.index(key)
    return kept


def _joined(parts: Sequence[str]) -> str:
    present = [part for part in parts if part == "Nan" or part.lower() not in _MISSING]
    # The FDA writes "mg/1" for milligrams in each tablet.
    text = " ".join(re.sub(r"(?<=[a-z\]])/1$", "", part) for part in present)
    return text.replace("[iU]", "IU")  # and its brackets would pass for a note


def _kept_value(text: str) -> str:
    """pandas writes an extension as 4100.0 once its column has a gap."""
    return text.removesuffix(".0") if re.fullmatch(r"[0-9]{3,}\.0", text) else text
