"""`whistlestop evaluate --oov`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from agent.cli._output import complain, write_page
from agent.workspace import open_workspace
from lexicon_db import InputError
from recognizer import Recognizer
from recognizer.evaluation.manifest import Labelled
from recognizer.evaluation.oov_run import evaluate_oov, read_text
from recognizer.evaluation.run import recordings
from recognizer.first_pass import FirstPass


def print_oov(
    manifest: Path,
    labelled: Sequence[Labelled],
    *,
    text: Path | None,
    domain_path: Path | None,
    lexicon_path: Path | None,
    settings: dict[str, Any],
    expect: str | None,
    line: bool,
    report: Path | None,
    as_json: bool,
) -> int:
    """Measure the first pass's detection of unknown words. Gives the exit status."""
    if text and (domain_path or lexicon_path):
        raise InputError("--text takes the place of --domain and --lexicon")
    closed = read_text(text, labelled) if text else None

    def first_pass_with(**more: Any) -> FirstPass:
        if closed:
            return FirstPass.of_text(closed, **settings, **more)
        workspace = open_workspace(domain_path, lexicon_path)
        return FirstPass.of(
            Recognizer(workspace.domain, workspace.lexicon, **settings, **more)
        )

    clips = recordings(labelled, line, complain)
    result = evaluate_oov(first_pass_with, clips, expect)
    click.echo(json.dumps(result.to_json()) if as_json else result)
    if report:
        write_page(report, result.page(manifest.name))
    if left_out := len(labelled) - result.clips:
        complain(f"left out {left_out} that could not be read or aligned")
    return 2 if left_out else 0
