"""The default OOV model with its tuned weights: each detector, and the model's cost.

python -m benchmarks.oov_defaults DATA WORK
"""

import os
import time
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from unittest.mock import patch

import click

from agent.workspace import open_workspace
from recognizer import Recognizer
from recognizer.evaluation.measures import measure
from recognizer.evaluation.oov_measures import Scores, detection_figures
from recognizer.evaluation.oov_trials import Case, cases_of, trial_of
from recognizer.evaluation.outcomes import Outcome
from recognizer.first_pass import FirstPass
from recognizer.oov.detectors import load_detector
from recognizer.settings import OOV_DETECTORS
from training.arguments import data_argument, work_argument
from training.oov_speech import books_text, heard_books, heard_set

_SHUT = 1000.0  # an entry cost that no path can pay


def detection(
    title: str, first_pass: FirstPass, cases: Sequence[Case], wanted: str
) -> None:
    """Print each detector's figures whose names begin with `wanted`."""
    trials = [trial_of(first_pass, case, transcribe=False) for case in cases]
    for detector in OOV_DETECTORS:
        scores = Scores.of(trials, load_detector(detector))
        for name, figure in detection_figures(scores).items():
            if name.startswith(wanted):
                click.echo(f"{title}, {detector}, {name}: {figure}")


def both_passes(
    title: str, recognizer: Recognizer, cases: Sequence[Case], wanted: str
) -> None:
    """Print one figure of the whole recognizer, and its time for a case."""
    began = time.process_time()
    outcomes = [
        Outcome(case.labelled, recognizer.decode(case.utterance), False)
        for case in cases
    ]
    each = (time.process_time() - began) / len(cases)
    click.echo(
        f"{title}, {wanted}: {measure(outcomes, 0)[wanted]}, {1000 * each:.0f} ms each"
    )


@click.command(help=__doc__)
@data_argument
@work_argument
@click.option("--per-speaker", default=2, help="Recordings of books.")
@click.option(
    "--questions",
    default=100,
    help="About small towns; a hundred about cities are added.",
)
def main(data: Path, work: Path, per_speaker: int, questions: int) -> None:
    """Measure detection, and then the recognizer with the OOV word and without."""
    workspace = open_workspace(None, None)
    recognizer = Recognizer(workspace.domain, workspace.lexicon, rescored=0)
    domain, closed = FirstPass.of(recognizer), FirstPass.of_text(books_text(data))
    size = domain.settings.sizes[-1]
    heard = chain(
        heard_set(work, "test-questions", size, questions),
        heard_set(work, "test-cities", size),
    )
    asked = list(cases_of(domain, heard))
    detection("questions", domain, asked, "figure_of_merit_by_utterance")
    books = list(cases_of(closed, heard_books(data, work, "test", per_speaker)))
    detection("books", closed, books, "misses")

    known = [case for case in asked if not any(word.unknown for word in case.said)]
    shut = Recognizer(workspace.domain, workspace.lexicon, rescored=0, oov_cost=_SHUT)
    both_passes("no unknown word, OOV word open", recognizer, known, "word_accuracy")
    both_passes("no unknown word, OOV word shut", shut, known, "word_accuracy")
    both_passes(
        "small towns, with the detector", recognizer, asked[:questions], "name_accuracy"
    )
    with patch("recognizer.two_pass.detect", return_value=[]):
        both_passes(
            "small towns, without it", recognizer, asked[:questions], "name_accuracy"
        )
    click.echo(f"Load average {os.getloadavg()[0]:.1f}.")


if __name__ == "__main__":
    main()
