"""Counts of short runs of words, learned from how people really put their requests.

Templates say what can be asked, and these counts add how it is usually worded.
"""

import math
import os
import re
from collections.abc import Collection

from lexicon_db import InputError
from lexicon_db.importers.table_reader import read_table
from recognizer.domain.definition import END, OTHER, START, WordRuns
from recognizer.domain.mistakes import Location, Mistake, Mistakes, quoted, suggestion
from recognizer.domain.words import words_of
from recognizer.domain.yaml_nodes import Node, as_text

LONGEST_RUN = 3
MAX_RUNS = 200_000

_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_HEADERS = {"words": ["words"], "count": ["count"]}


def read_word_runs(
    node: Node | None, classes: Collection[str], mistakes: Mistakes
) -> WordRuns:
    """The runs in the file that `node` names. Its first mistake ends the reading."""
    if node is None:
        return {}
    with mistakes.noting():
        return _read(node, {*classes, OTHER})
    return {}


def _read(node: Node, classes: Collection[str]) -> WordRuns:
    name = as_text(node, "word_runs")
    path = name.where.file.parent / name.value.replace("\\", "/")
    if not os.path.isfile(path):
        remedy = "give its path from this folder"
        raise Mistake(name.where, f"there is no file {quoted(name.value)}", remedy)
    lacking = 'no header with a "words" column and a "count" column'
    try:
        rows = list(read_table(path, _HEADERS, _has_both, lacking=lacking))
    except InputError as error:
        raise Mistake(name.where, str(error), "save it as a plain table") from None
    if len(rows) > MAX_RUNS:
        problem = f"the file has more than {MAX_RUNS:,} runs"
        raise Mistake(Location(path), problem, "leave out the rarest")
    runs: dict[tuple[str, ...], float] = {}
    checked = {START, END, *(f"{{{name}}}" for name in classes)}
    for line, row in rows:
        if run := tuple(row["words"].replace("\u2019", "'").split()):
            where = Location(path, line)
            _check_shape(run, where)
            for token in set(run) - checked:
                _check_word(token, classes, where)
                checked.add(token)
            runs[run] = runs.get(run, 0.0) + _count(row["count"], where)
    return runs


def _has_both(fields: Collection[str]) -> bool:
    return len(fields) == len(_HEADERS)


def _check_shape(run: tuple[str, ...], where: Location) -> None:
    if len(run) > LONGEST_RUN:
        problem = f"{quoted(' '.join(run))} has more than {LONGEST_RUN} words"
        raise Mistake(where, problem, "write a whole sentence as a template")
    if START in run[1:] or END in run[:-1] or run == (START,):
        problem = f"{quoted(' '.join(run))} cannot be part of a sentence"
        raise Mistake(where, problem, f"{START} stands before a word, and {END} last")


def _check_word(token: str, classes: Collection[str], where: Location) -> None:
    if token.startswith("{"):
        remedy = suggestion(token.strip("{}"), classes)
        raise Mistake(where, f"there is no class {quoted(token)}", remedy)
    if words_of(token) != (token,):
        remedy = "write it in lower case, with numbers spelled out"
        raise Mistake(where, f"{quoted(token)} is not one word as it is said", remedy)


def _count(cell: str, where: Location) -> float:
    if _DECIMAL_OR_THOUSANDS.fullmatch(cell):
        problem = f"{quoted(cell)} may be a thousand times more or less"
        raise Mistake(where, problem, "write it without a comma")
    try:
        count = float(cell.replace(",", "."))
    except ValueError:
        count = math.nan
    if not 0 < count < math.inf:
        raise Mistake(where, f"{quoted(cell)} is no count", "give a number above 0")
    return count
