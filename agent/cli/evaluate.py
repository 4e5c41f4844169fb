"""`whistlestop evaluate`: accuracy on labelled recordings."""

from pathlib import Path
from typing import Any

import click

from agent.cli._options import domain_option, json_option, lexicon_option
from agent.cli._output import complain, print_json, write_page
from agent.cli._settings import settings_option
from lexicon_db import InputError, spoken_form


@click.command()
@click.argument("manifest", type=click.Path(path_type=Path))
@click.option(
    "--expect",
    metavar="CLASS",
    help="What each speaker was asked for, unless the manifest says.",
)
@click.option(
    "--line",
    is_flag=True,
    help="Pass the recordings through a simulated telephone line.",
)
@click.option(
    "--rare",
    is_flag=True,
    help="Take the manifest's names out of the first pass's frequent list.",
)
@click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write an HTML page here.",
)
@click.option(
    "--errors-per-oov",
    is_flag=True,
    help="Decode again without the names, and count the cost.",
)
@click.option(
    "--oov",
    is_flag=True,
    help="Measure how well the first pass finds unknown words instead.",
)
@click.option(
    "--text",
    type=click.Path(path_type=Path),
    help="With --oov: a text to use in place of a domain. A sentence a line, at most "
    "5 MB, and none of the manifest's transcripts.",
)
@settings_option
@json_option
@lexicon_option
@domain_option
def evaluate(
    manifest: Path,
    expect: str | None,
    line: bool,
    rare: bool,
    report: Path | None,
    errors_per_oov: bool,
    oov: bool,
    text: Path | None,
    settings: dict[str, Any],
    as_json: bool,
    lexicon_path: Path | None,
    domain_path: Path | None,
) -> int:
    """Measure accuracy and time on the recordings that MANIFEST lists.

    It reports words, names, shortlists and calibration.

    \b
    With --oov it reports these instead:
      figure of merit   The mean detection rate from 0 to 10% false alarms.
                        Chance is 0.05.
      misses            Unknown words that are not flagged when 5% of the known
                        ones are. Unobserved ones were not in the detectors'
                        training. By bin counts over the best path's words.
      unknown detected  Unknown words under an <oov>; exactly, with both ends
                        within 80 ms.
      known detected    Known words heard as any known word; recognized, as the
                        right one.

    With --errors-per-oov, an added word error is direct if it falls on the name, and
    otherwise indirect.
    """
    from agent.workspace import open_workspace
    from recognizer import Recognizer
    from recognizer.evaluation.attribution import attribution_figures, compare
    from recognizer.evaluation.manifest import read_manifest
    from recognizer.evaluation.measures import RECALL_SIZES, measure
    from recognizer.evaluation.report import report_page
    from recognizer.evaluation.run import outcomes_of, recordings

    labelled = read_manifest(manifest)
    if report and not report.parent.is_dir():
        raise InputError(f"cannot write {report}: there is no folder {report.parent}")
    if rare:
        names = {spoken_form(name) for row in labelled for name in row.names}
        settings["never_frequent"] = tuple(names)
    has_both = any(row.transcript and row.names for row in labelled)
    if errors_per_oov and (oov or not has_both):
        raise InputError(
            "--errors-per-oov needs a manifest with transcripts and names, and no --oov"
        )
    if text and not oov:
        raise InputError("--text needs --oov")
    if oov:
        from agent.cli._evaluate_oov import print_oov

        return print_oov(
            manifest,
            labelled,
            text=text,
            domain_path=domain_path,
            lexicon_path=lexicon_path,
            settings=settings,
            expect=expect,
            line=line,
            report=report,
            as_json=as_json,
        )
    workspace = open_workspace(domain_path, lexicon_path)
    recognizer = Recognizer(workspace.domain, workspace.lexicon, **settings)
    clips = recordings(labelled, line, complain)
    outcomes = outcomes_of(recognizer, clips, expect, depth=RECALL_SIZES[-1])
    if not outcomes:
        raise InputError(f"{manifest}: none of its recordings could be read")

    figures = measure(outcomes, RECALL_SIZES[-1])
    if errors_per_oov:
        readable = [outcome.labelled for outcome in outcomes]
        again = recordings(readable, line, lambda error: None)
        figures |= attribution_figures(compare(recognizer, again, expect))
    if as_json:
        facts = {name: figure.to_json() for name, figure in figures.items()}
        print_json({"clips": len(outcomes), **facts})
    else:
        for name, figure in figures.items():
            click.echo(f"{name.replace('_', ' '):<30}{figure}")
    if report:
        write_page(report, report_page(manifest.name, figures, outcomes))
    return 0 if len(outcomes) == len(labelled) else 2
