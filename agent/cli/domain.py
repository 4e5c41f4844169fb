"""`whistlestop domain`: start a domain of your own, and check it."""

import json
import shlex
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from agent.cli._list_options import column_mapping, list_options
from agent.cli._options import domain_option, json_option
from lexicon_db import InputError

if TYPE_CHECKING:
    from agent.authoring.check import Report

_GROUPS_SHOWN = 20

# The files written, more keys for the JSON, and what to tell the user.
_Started = tuple[list[Path], dict[str, Any], list[str]]


@click.group()
def domain() -> None:
    """Start a domain of your own, and check it."""


@domain.command()
@click.argument(
    "folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path)
)
@click.option(
    "--from",
    "file",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Build it around this spreadsheet or list of names.",
)
@click.option("--class", "class_name", metavar="C", help="What its names are called.")
@list_options
@json_option
def init(folder: Path, file: Path | None, as_json: bool, **how: Any) -> None:
    """Write a working domain into DIR: for your own list, or about national parks.

    A Rasa project gets only the files about speech.
    """
    if file:
        written, facts, advice = _init_from_list(folder, file, **how)
    elif any(how.values()):
        raise InputError("those options say how to read a list; give it with --from")
    else:
        written, facts, advice = _init_starter(folder)
    if as_json:
        files = [str(path) for path in written]
        click.echo(json.dumps({"folder": str(folder), "files": files} | facts))
        return
    for path in written:
        click.echo(f"Wrote {path}")
    click.echo("\n" + "\n".join(advice))


def _init_starter(folder: Path) -> _Started:
    from agent.authoring.scaffold import write_starter

    where = f"{folder / 'places.csv'} and your sentences in speech.yml"
    advice = [
        f"Put your names in {where}. Then:",
        *_commands(folder, "transcribe FILE"),
    ]
    return write_starter(folder), {}, advice


def _init_from_list(
    folder: Path,
    file: Path,
    class_name: str | None,
    columns: tuple[str, ...],
    **how: Any,
) -> _Started:
    from agent.authoring.from_list import plan_for, write_domain
    from lexicon_db.importers import ReadOptions

    plan = plan_for(file, ReadOptions(class_name or "", column_mapping(columns), **how))
    options = plan.options
    facts = {
        "class": options.class_name,
        "style": options.style,
        "keep": list(options.keep),
        "layout": plan.layout,
        "skipped": plan.skipped,
    }
    advice = [f"Read {_count(plan.rows, 'name')} as {plan.layout}."]
    if plan.skipped:
        advice.append(
            f"Skipped {_count(plan.skipped, 'row')}; `domain check` says why."
        )
    if options.style == "person" and not plan.transfer:
        advice.append("No column looks like an extension, so no call is transferred.")
    advice += [
        f"The class is {options.class_name}, in the style {options.style}. Try:",
        *_commands(folder, f"call {shlex.quote(plan.example)}"),
    ]
    return write_domain(folder, file, plan), facts, advice


def _commands(folder: Path, last: str) -> list[str]:
    where = f"--domain {shlex.quote(str(folder))}"
    return [f"  whistlestop {command} {where}" for command in ("domain check", last)]


@domain.command()
@click.argument(
    "folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path)
)
@domain_option
@json_option
def check(folder: Path | None, domain_path: Path | None, as_json: bool) -> None:
    """Report a domain's mistakes, its lists' columns and merges, and its sound-alikes.

    DIR is by default this folder if it has a speech.yml, or else the built-in domain.
    It runs the folder's actions.py, and reports actions that nothing implements.
    Conflicts between rules are left to Rasa's training.

    \b
    With --json each line has a "kind", and these keys:
      mistake, warning  file, line, problem, remedy
      list              class, file, entries, layout
      merge             class, file, line, name, into_line, into_name,
                        into_file, differs_in
      class             class, names (a count, with aliases)
      sound_alikes      class, names, identical, same_region
    """
    from agent.authoring.check import check_domain
    from agent.workspace import BUILT_IN_DOMAIN

    if folder and domain_path:
        raise InputError("give the folder once: as DIR or with --domain")
    default = Path() if Path("speech.yml").exists() else BUILT_IN_DOMAIN
    folder = folder or domain_path or default
    with redirect_stdout(sys.stderr):  # actions.py may print as it loads
        report = check_domain(folder)
    for line in map(json.dumps, _objects(report)) if as_json else _lines(report):
        click.echo(line)
    if report.mistakes:
        raise InputError(
            f"{_count(len(report.mistakes), 'mistake')} in {folder.absolute()}"
        )
    if not as_json:
        sentences = _count(report.sentences, "sentence")
        click.echo(f"No mistakes in {folder.absolute()}: {sentences}.")


def _lines(report: "Report") -> Iterator[str]:
    for file in report.lists:
        entries = f"{file.entries:,} {'entry' if file.entries == 1 else 'entries'}"
        yield f"{file.path}: {entries} of {file.class_name}, read as {file.layout}"
        yield from (f"  line {merge.line}: {merge}" for merge in file.merges)
    for each in report.classes:
        groups = each.sound_alikes
        names = _count(each.spoken_names, "name")
        yield f"{each.name}: {names}; groups that sound alike: {len(groups):,}"
        for group in groups[:_GROUPS_SHOWN]:
            how = "the same sounds" if group.identical else "close on the telephone"
            where = "" if group.same_region else ", in different regions"
            yield f"  {' / '.join(group.names)} ({how}{where})"
        if len(groups) > _GROUPS_SHOWN:
            yield f"  and {len(groups) - _GROUPS_SHOWN:,} more, which --json lists"
    for warning in report.warnings:
        yield f"{warning.where}: warning: {warning.problem}; {warning.remedy}"
    yield from map(str, report.mistakes)


def _objects(report: "Report") -> Iterator[dict[str, Any]]:
    for kind, findings in ("mistake", report.mistakes), ("warning", report.warnings):
        for finding in findings:
            where = {"file": str(finding.where.file), "line": finding.where.line}
            yield {
                "kind": kind,
                **where,
                "problem": finding.problem,
                "remedy": finding.remedy,
            }
    for file in report.lists:
        which = {"class": file.class_name, "file": str(file.path)}
        yield {"kind": "list", **which, "entries": file.entries, "layout": file.layout}
        yield from ({"kind": "merge", **which, **asdict(each)} for each in file.merges)
    for each in report.classes:
        yield {"kind": "class", "class": each.name, "names": each.spoken_names}
        yield from (
            {"kind": "sound_alikes", "class": each.name, **asdict(group)}
            for group in each.sound_alikes
        )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
