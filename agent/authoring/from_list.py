"""Write a working domain around a user's own list of names."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from string import Template

from agent.authoring.labelled_phones import labelled_phones
from agent.authoring.list_wording import WORDINGS, Wording
from agent.authoring.scaffold import STARTER, is_rasa_project, write_files
from lexicon_db import ImportReport, InputError
from lexicon_db.importers import ReadOptions, numbered_rows
from lexicon_db.importers.columns import from_header, header_key
from lexicon_db.names.people import looks_like_a_person
from lexicon_db.names.streets import looks_like_a_street
from lexicon_db.names.styles import check_style
from lexicon_db.places.regions import STATES
from lexicon_db.records import data_key
from lexicon_db.store.rows import Row
from recognizer.domain.definition import CLASS_NAME, OTHER, SPEECH_FILE
from recognizer.domain.listed_regions import MAX_REGIONS

_TEMPLATES = Path(__file__).with_name("list_starter")
_TAKEN_NAMES = {OTHER, "letter", "title", "grounding"}
_TITLES = "mister, mr, missus, mrs, ms, miss, doctor"
_OPERATOR = "0"
_HEADERS_OF_PEOPLE = set(
    """extension ext extn phoneextension phoneext workextension officeextension
    extensionnumber employee employeename person""".split()
)
_SAMPLE = 200
_LEAST_SHARE_OF_PEOPLE = 0.4  # with a well-known first name, in a list of people


@dataclass(frozen=True)
class Plan:
    """How the list is read. What the user left unsaid has been guessed."""

    options: ReadOptions
    layout: str
    rows: int
    example: str  # a name of the list
    transfer: str | None  # the key of the column that calls are handed to
    skipped: int = 0  # rows


def plan_for(file: Path, given: ReadOptions) -> Plan:
    """Read the whole list, and choose a style, a class, regions and a kept column."""
    check_style(given.style)
    if not file.is_file():
        raise InputError(f"there is no file {file}")
    rows = _rows(file, replace(given, class_name=given.class_name or "place"))[0]
    sample = rows[:_SAMPLE]
    style = given.style or _guess_style(sample, given)
    noun = given.class_name or _guess_class(sample, style)
    if not CLASS_NAME.fullmatch(noun) or noun in _TAKEN_NAMES or "-" in noun:
        raise InputError(f"{noun!r} cannot name a class; give one word, such as person")

    usual = _usually_kept(sample, WORDINGS[style])
    labelled = labelled_phones(rows) if style == "person" else {}
    at_work = [header for header, is_work in labelled.items() if is_work]
    keep = given.keep or [*usual, *at_work][:1]
    options = replace(given, class_name=noun, style=style, keep=keep)
    if not given.class_name and not given.mapped("name") and noun == "item":
        options = _as_items_or_places(file, options)
    regions = _region_class(_rows(file, options)[0], options.class_name)
    options = replace(options, regions=regions)
    rows, report = _rows(file, options)
    numbers = [key for key in map(data_key, [*usual, *labelled]) if key in rows[0].data]
    transfer = numbers[0] if numbers and style == "person" else None
    return Plan(
        options,
        layout=report.layout,
        rows=len(rows),
        example=rows[0].name,
        transfer=transfer,
        skipped=report.skipped.total(),
    )


def write_domain(folder: Path, file: Path, plan: Plan) -> list[Path]:
    """Write the domain, with a copy of the list unless that is in the folder."""
    files: dict[str, bytes] = {}
    if file.resolve().is_relative_to(folder.resolve()):
        source = file.resolve().relative_to(folder.resolve()).as_posix()
    else:
        source = file.name
        files[source] = file.read_bytes()
    values = _values(plan, source)
    files[SPEECH_FILE] = _filled(SPEECH_FILE, values)
    if not is_rasa_project(folder):
        noun = plan.options.class_name.encode()
        for name in "domain.yml", "data/nlu.yml":
            files[name] = _filled(name, values)
        rules = (STARTER / "data/rules.yml").read_bytes()
        files["data/rules.yml"] = re.sub(rb"place(?=_form)|(?<=ask_)place", noun, rules)
        config = (STARTER / "config.yml").read_bytes()
        files["config.yml"] = config.replace(b"parks", noun + b"-list")
    return write_files(folder, files)


def _rows(file: Path, options: ReadOptions) -> tuple[list[Row], ImportReport]:
    report = ImportReport()
    return [row for _, row in numbered_rows(file, options, report)], report


def _header(rows: list[Row]) -> Sequence[str]:
    return rows[0].written.header if rows[0].written else ()


def _guess_style(rows: list[Row], given: ReadOptions) -> str:
    header = _header(rows)
    parts = from_header(header, given).keys()
    keys = set(map(header_key, header))
    if given.is_of_people or {"first", "last"} <= parts:
        return "person"
    if keys & _HEADERS_OF_PEOPLE:
        return "person"
    streets = sum(looks_like_a_street(row.name) for row in rows)
    if 2 * streets > len(rows) or keys & {"stopname", "atcocode"}:
        return "street"
    people = sum(looks_like_a_person(row.name) for row in rows)
    is_of_people = people > _LEAST_SHARE_OF_PEOPLE * len(rows)
    return "person" if is_of_people and not _are_places(rows) else "place"


def _guess_class(rows: list[Row], style: str) -> str:
    return "place" if style == "place" and _are_places(rows) else WORDINGS[style].noun


def _are_places(rows: list[Row]) -> bool:
    return any(row.latitude or row.region in STATES for row in rows)


def _usually_kept(rows: list[Row], wording: Wording) -> list[str]:
    """Headers, best first. Many feeds have a column stop_code with nothing in it."""
    filled = {
        header_key(header): header
        for row in rows
        if row.written
        for header, cell in zip(row.written.header, row.written.cells, strict=False)
        if cell
    }
    return [filled[key] for key in wording.usually_kept if key in filled]


def _as_items_or_places(file: Path, options: ReadOptions) -> ReadOptions:
    """A column of towns is not taken for the names of items, so it makes places."""
    try:
        _rows(file, options)
    except InputError:
        return replace(options, class_name="place")
    return options


def _region_class(rows: list[Row], noun: str) -> str | None:
    """A name for the regions, from their column's header."""
    regions = {row.region for row in rows} - {None}
    if not regions or len(regions) > MAX_REGIONS:
        return None
    if regions <= STATES.keys():
        return "state"
    row = next(row for row in rows if row.region)
    cells = row.written.cells if row.written else ()
    columns = zip(_header(rows), cells, strict=False)
    key = next((data_key(name) for name, cell in columns if cell == row.region), "")
    if key.startswith("dep") or key.endswith("department"):
        return "department"
    is_usable = CLASS_NAME.fullmatch(key) and key not in {noun, *_TAKEN_NAMES}
    return key if is_usable else "region"


def _values(plan: Plan, source: str) -> dict[str, str | None]:
    options = plan.options
    noun, region = options.class_name, options.regions
    wording = WORDINGS[options.style or "place"]
    name = f"{{{noun}}}"
    if options.style == "person":
        name = f"[{{title}}] {name}"
    placed = f"{name} [[in | from] {{{region}}}]" if region else name
    example = f"[{wording.example}]({noun})"
    requests = [request.replace("NAME", example) for request in wording.requests]
    if region:
        requests += [f"{request} in [North]({region})" for request in requests[:3:2]]
    templates = [each.replace("NAME", placed) for each in wording.templates]
    return {
        "noun": noun,
        "name": name,
        "titles": _TITLES if options.style == "person" else None,
        "region": region,
        "style": options.style,
        "source": _source(source, options),
        "keep": ", ".join(map(_in_yaml, options.keep)),
        "templates": "\n".join(f'    - "{template}"' for template in templates),
        "requests": "\n".join(f"      - {request}" for request in requests),
        "example": example,
        "question": wording.question,
        "answer": _answer(plan, wording),
        "transfer": plan.transfer and f"{{{noun}_{plan.transfer}}}",
        "operator": plan.transfer and _OPERATOR,
    }


def _answer(plan: Plan, wording: Wording) -> str:
    noun = plan.options.class_name
    if plan.transfer:
        connecting = f"Connecting you to {{{noun}}}."
        # Some callers only asked for the extension. Other numbers may be private.
        if "ext" in plan.transfer:
            return f"{connecting} That is extension {{{noun}_{plan.transfer}}}."
        return connecting
    facts = [
        f"Its {key.replace('_', ' ')} is {{{noun}_{key}}}."
        for key in map(data_key, plan.options.keep)
    ]
    return " ".join([wording.answer.replace("NAME", f"{{{noun}}}"), *facts])


def _source(file: str, options: ReadOptions) -> str:
    settings = {"columns": options.columns, "encoding": options.encoding}
    if given := {key: value for key, value in settings.items() if value}:
        return json.dumps({"file": file} | given, ensure_ascii=False)
    return _in_yaml(file)


def _in_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z][\w./]*( \w+)*", text)
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _filled(name: str, values: dict[str, str | None]) -> bytes:
    """A template with its values. A line that needs a missing value is left out."""
    missing = [f"${key}" for key, value in values.items() if value is None]
    lines = (_TEMPLATES / name).read_text(encoding="utf-8").splitlines(keepends=True)
    wanted = [line for line in lines if not any(key in line for key in missing)]
    return Template("".join(wanted)).substitute(values).encode()
