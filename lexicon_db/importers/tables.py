"""Records from a table: find its separator, and its header under whatever titles stand above it."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from lexicon_db.errors import InputError
from lexicon_db.importers import gazetteers
from lexicon_db.importers.columns import Columns, from_header, from_values, header_key
from lexicon_db.importers.options import ReadOptions
from lexicon_db.importers.records import Record, Records

_SEPARATORS = {"\t": "tabs", "|": "pipes", ";": "semicolons", ",": "commas"}
_HEAD = 100  # rows looked at to understand a table
_MAX_TITLE_ROWS = 30

NumberedRow = tuple[int, list[str]]


@dataclass(frozen=True)
class _Layout:
    columns: Columns
    header: Sequence[str] = ()
    first_row: int = 0


def text_records(lines: Iterator[str], file_name: str, options: ReadOptions) -> Records:
    """Separated values, or else a plain list with a name on each line."""
    numbered = ((number, line) for number, line in enumerate(lines, start=1))
    head = list(islice(((number, line) for number, line in numbered if line.strip()), _HEAD))
    separators = list(_SEPARATORS)
    if head and (hint := re.fullmatch(r'"?sep=(.)"?\s*', head[0][1], re.IGNORECASE)):  # Excel's
        separators, head = [hint[1]], head[1:]
    everything = chain(head, numbered)
    if head and gazetteers.is_geonames(head[-1][1]):
        return gazetteers.geonames_records(everything, options)

    samples = {separator: _sample(head, separator) for separator in separators}
    separator = max(samples, key=lambda separator: _fit(samples[separator], options))
    if _is_table(samples[separator], separator, file_name, options):
        described = f"values separated by {_SEPARATORS.get(separator, repr(separator))}"
        return table_records(_split(everything, separator), described, options)
    return table_records(((number, [_unquoted(line)]) for number, line in everything), "a list", options)


def table_records(rows: Iterable[NumberedRow], described: str, options: ReadOptions) -> Records:
    filled = (row for row in rows if any(row[1]))
    head = list(islice(filled, _HEAD))
    if not head:
        return Records(described, iter(()))
    layout = _layout(head, options)
    body = chain(head[layout.first_row :], filled)
    if special := gazetteers.records_for(layout.header, layout.columns, body, options):
        return special
    said = (f"{field} from {_title(layout, number)}" for field, number in layout.columns.items())
    if len(layout.columns) == 1 and not layout.header:
        return Records(described, _records(body, layout), has_columns=False)
    return Records(f"{described} ({', '.join(said)})", _records(body, layout))


def _records(body: Iterable[NumberedRow], layout: _Layout) -> Iterator[Record]:
    for line, cells in body:
        is_remark = cells[0].startswith(("# ", "// ")) and not any(cells[1:])
        if not is_remark and cells != layout.header:  # joined files repeat their header
            yield Record.from_cells(line, cells, layout.columns)


def _layout(head: list[NumberedRow], options: ReadOptions) -> _Layout:
    rows = [cells for _, cells in head]
    positions = {
        field: int(text) - 1 for field, text in options.columns.items() if re.fullmatch(r"[1-9]\d{0,3}", text)
    }
    start, columns = _header(head, options)
    missing = [text for field, text in options.columns.items() if field not in columns | positions]
    if missing:
        raise InputError(f"has no column {missing[0]!r}; it begins {_listed(rows[start])}")
    if columns:
        columns = positions | columns
        if "name" not in columns:
            textual = [
                n for n, cell in enumerate(rows[min(start + 1, len(rows) - 1)]) if re.search(r"[^\W\d]", cell)
            ]
            free = [number for number in textual if number not in columns.values()]
            if len(free) != 1:
                raise _unknown_columns(rows[start])
            columns["name"] = free[0]
        return _Layout(columns, rows[start], start + 1)

    used = {number for cells in rows for number, cell in enumerate(cells) if cell}
    if len(used) == 1:
        is_titled = len(head) > 2 and rows[0][min(used)].endswith(":")
        return _Layout({"name": min(used)} | positions, first_row=int(is_titled))
    start = next((number for number, cells in enumerate(rows) if sum(map(bool, cells)) > 1), 0)
    columns = from_values(rows[start:]) | positions
    if "name" not in positions and ("name" not in columns or len(columns) == 1):
        raise _unknown_columns(rows[start])
    return _Layout(columns, first_row=start)


def _header(head: list[NumberedRow], options: ReadOptions) -> tuple[int, Columns]:
    """The row that names most fields. A town may be called Village, so one lone word must also stand first."""
    best: tuple[int, Columns] = 0, {}
    width = _usual_width([cells for _, cells in head])
    is_first = True
    for number, (line, cells) in enumerate(head[:_MAX_TITLE_ROWS]):
        if width > 1 and sum(map(bool, cells)) == 1:
            continue  # a title
        columns = from_header(cells, options.columns, options.class_name)
        follows_gap = 0 < number < 4 and line > head[number - 1][0] + 1 and len(columns) == 1
        is_certain = len(columns) > 1 or (number < 4 and "name" in map(header_key, cells))
        is_mapped = any(field in columns for field in options.columns)
        if len(columns) > len(best[1]) and (is_first or follows_gap or is_certain or is_mapped):
            best = number, columns
        is_first = False
    return best


def _fit(sample: list[NumberedRow], options: ReadOptions) -> tuple[int, bool]:
    """How well a separator does: the fields that it finds in a header, and whether it splits most rows."""
    fields = len(_header(sample, options)[1])
    is_wide = _usual_width([cells for _, cells in sample]) > 1
    return fields if is_wide or fields > 1 else 0, is_wide


def _is_table(sample: list[NumberedRow], separator: str, file_name: str, options: ReadOptions) -> bool:
    """Commas may be part of names ("Smith, Jones and Co"), so they need more proof than other separators."""
    fields, is_wide = _fit(sample, options)
    if fields or not is_wide:
        return bool(fields)
    if separator != "," or options.columns or file_name.lower().endswith(".csv"):
        return True
    return len(from_values([cells for _, cells in sample if len(cells) > 1])) > 1


def _usual_width(rows: Sequence[Sequence[str]]) -> int:
    widths = sorted(len(cells) for cells in rows if any(cells))
    return widths[len(widths) // 2] if widths else 0


def _sample(head: list[tuple[int, str]], separator: str) -> list[NumberedRow]:
    try:
        return [row for row in _split(head, separator, strict=False) if any(row[1])]
    except InputError:
        return []


def _split(lines: Iterable[tuple[int, str]], separator: str, strict: bool = True) -> Iterator[NumberedRow]:
    """Cells, with the line on which each row begins. A stray quote must not swallow the rows after it."""
    taken: list[tuple[int, str]] = []

    def feed() -> Iterator[str]:
        for numbered in lines:
            taken.append(numbered)
            yield numbered[1]
        taken.append((0, ""))  # asked for more after the last line

    try:
        for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=separator != " "):
            runs_away = len(taken) > 1 and (
                taken[-1][0] == 0 or sum(line.count('"') for _, line in taken) % 2
            )
            if strict and runs_away:
                raise InputError(f"line {taken[0][0]} opens a quotation mark that is never closed")
            yield taken[0][0], [cell.strip() for cell in cells]
            taken.clear()
    except csv.Error as error:
        raise InputError(f"line {taken[0][0]} opens a quotation mark that is never closed") from error


def _unquoted(line: str) -> str:
    line = line.strip().rstrip(",;\t ")
    return line[1:-1].replace('""', '"') if len(line) > 1 and line[0] == line[-1] == '"' else line


def _title(layout: _Layout, number: int) -> str:
    return repr(layout.header[number]) if number < len(layout.header) else f"column {number + 1}"


def _listed(cells: Sequence[str]) -> str:
    return ", ".join(repr(cell[:30]) for cell in cells[:12])


def _unknown_columns(cells: Sequence[str]) -> InputError:
    return InputError(
        f"cannot tell which of {_listed(cells)} holds the names; say so with --column name=HEADER or name=NUMBER"
    )
