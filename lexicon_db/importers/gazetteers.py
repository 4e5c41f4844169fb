"""What is particular to the files of GNIS, the Census Bureau and GeoNames."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lexicon_db.importers.columns import Columns, header_key
from lexicon_db.importers.options import ReadOptions
from lexicon_db.importers.records import Record, Records
from lexicon_db.regions import TERRITORIES

_NOT_A_TOWN = "not a populated place (--all-features takes these too)"
_GEONAMES_LINE = re.compile(r"\d+\t([^\t]*\t){3}-?[\d.,]+\t-?[\d.,]+\t[A-Z]?\t([^\t]*\t){10}")
_GEONAMES_COLUMNS = {"name": 1, "latitude": 4, "longitude": 5, "population": 14, "timezone": 17}
_GEONAMES_FORMER = {"PPLH", "PPLQ", "PPLW", "PPLCH"}
_LEGAL_KIND = re.compile(
    r" (city and borough|(unified|consolidated|metro|metropolitan) government|urban county"
    r"|zona urbana|comunidad|(charter |metro )?township|city|town|village|borough|municipality|corporation"
    r"|plantation|CDP)$"
)
# A city merged with its county: "Nashville-Davidson metropolitan government (balance)".
_MERGED = re.compile(r"([^-/,]+)[-/,].*( government| County| urban county| \(balance\))")


def records_for(
    header: Sequence[str], columns: Columns, rows: Iterable[tuple[int, list[str]]], options: ReadOptions
) -> Records | None:
    keys = [header_key(cell) for cell in header]
    if "featureclass" in keys and "featurename" in keys:
        return Records("GNIS", _gnis(rows, columns | {"kind": keys.index("featureclass")}, options))
    if "geoid" in keys and "intptlat" in keys:
        return Records("Census Gazetteer", _census(rows, columns))
    return None


def is_geonames(line: str) -> bool:
    return bool(_GEONAMES_LINE.match(line))


def geonames_records(lines: Iterable[tuple[int, str]], options: ReadOptions) -> Records:
    return Records("GeoNames", (_geonames(number, line, options) for number, line in lines if line.strip()))


def _gnis(rows: Iterable[tuple[int, list[str]]], columns: Columns, options: ReadOptions) -> Iterator[Record]:
    for line, cells in rows:
        record = Record.from_cells(line, cells, columns)
        if record.fields.get("kind", "").lower() != "populated place" and not options.all_features:
            record.unwanted = _NOT_A_TOWN
        elif record.fields.get("name", "").lower().endswith("(historical)"):
            record.unwanted = "historical"
        yield record


def _census(rows: Iterable[tuple[int, list[str]]], columns: Columns) -> Iterator[Record]:
    for line, cells in rows:
        record = Record.from_cells(line, cells, columns)
        legal = record.fields.get("name", "")
        name = _LEGAL_KIND.sub("", legal.removesuffix(" (balance)"))
        if merged := _MERGED.fullmatch(legal):
            name, record.fields["aliases"] = merged[1], name + ";"
        record.fields["name"] = name
        yield record


def _geonames(line: int, text: str, options: ReadOptions) -> Record:
    if not is_geonames(text):
        return Record(line, {"name": text}, "not a GeoNames row")
    cells = [cell.strip() for cell in text.split("\t")]
    record = Record.from_cells(line, cells, _GEONAMES_COLUMNS)
    kind, code, country, division = cells[6], cells[7], cells[8], cells[10]
    # Abroad, the region is like CA-08: a bare CA would be California.
    abroad = f"{country}-{division or '00'}"
    record.fields["region"] = division if country == "US" else country if country in TERRITORIES else abroad
    if cells[14] == "0":
        del record.fields["population"]
    if not options.all_features:
        record.unwanted = _NOT_A_TOWN if kind != "P" else "historical" if code in _GEONAMES_FORMER else ""
    return record
