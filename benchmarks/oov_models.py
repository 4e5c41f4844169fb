"""Compare the OOV models and detectors on the same speech.

python -m benchmarks.oov_models DATA WORK [--split tune] [--only NAME]... [--plot FILE]

Models are compared under the entry-cost detector, and detectors under the default
model. Each row is kept in WORK, so that a run can be taken up again.
"""

import json
import os
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import click
import numpy as np

from agent.workspace import Workspace, open_workspace
from benchmarks.oov_tables import plot, tables
from recognizer import Recognizer
from recognizer.evaluation.measures import share
from recognizer.evaluation.oov_measures import (
    Scores,
    best_path_figures,
    detection_figures,
)
from recognizer.evaluation.oov_trials import Case, Trial, cases_of, foretold, trial_of
from recognizer.evaluation.outcomes import Outcome
from recognizer.first_pass import FirstPass
from recognizer.graph.text import TextDomain
from recognizer.oov.detectors import load_detector
from recognizer.settings import OOV_DETECTORS, OOV_MODELS, Settings
from training.arguments import data_argument, work_argument
from training.oov_speech import books_text, heard_books, heard_set

# Of the sixteen fillers: each design under LM3, and each LM with grouped syllables.
_USUAL = [
    m
    for m in OOV_MODELS
    if "-lm" not in m or m.endswith("lm3") or m.startswith("grouped")
]
# No model has weights tuned for it, and Whisper's decoder does not cover for any.
_ALIKE = {
    "language_weight": 0.8,
    "oov_weight": 0.6,
    "other_weight": 0.5,
    "oov_cost": 0.0,
    "rescored": 0,
}
_CURVE = np.linspace(0, 0.3, 61)


@dataclass(frozen=True)
class Comparison:
    """The speech on which every method is tried."""

    workspace: Workspace
    text: TextDomain
    questions: Sequence[Case]
    books: Sequence[Case]
    named: int  # how many questions go through both passes

    def recognizer(self, **settings: Any) -> Recognizer:
        """A recognizer with the shared weights, and these settings."""
        oracle = foretold(self.questions)
        domain, lexicon = self.workspace.domain, self.workspace.lexicon
        return Recognizer(domain, lexicon, **_ALIKE, oracle_words=oracle, **settings)

    def trials(self, model: str) -> dict[str, list[Trial]]:
        """One model's first pass over each kind of speech."""
        domain = FirstPass.of(self.recognizer(oov_model=model))
        trials = {
            "questions": [
                trial_of(domain, case, transcribe=False) for case in self.questions
            ]
        }
        if self.books:
            closed = FirstPass.of_text(
                self.text, oov_model=model, oracle_words=foretold(self.books)
            )
            trials["books"] = [trial_of(closed, case) for case in self.books]
        return trials

    def row(
        self, trials: dict[str, list[Trial]], model: str, detector: str
    ) -> dict[str, Any]:
        """One method's figures, as JSON."""
        row: dict[str, Any] = {}
        for speech, own in trials.items():
            scores = Scores.of(own, load_detector(detector))
            figures = detection_figures(scores) | best_path_figures(own)
            roc = scores.curves()["word" if speech == "books" else "utterance"]
            row[speech] = {name: figure.to_json() for name, figure in figures.items()}
            row[speech]["roc"] = [(float(x), roc.detection_at(x)) for x in _CURVE]
        seconds = [_seconds(trial, detector) for trial in trials["questions"]]
        row["milliseconds"] = 1000 * float(np.median(seconds))
        recognizer = self.recognizer(oov_model=model, oov_detector=detector)
        right = []
        for case in self.questions[: self.named]:
            transcript = recognizer.decode(case.utterance)
            outcome = Outcome(case.labelled, transcript, with_region=False)
            right += [found for found, _ in outcome.names()]
        if accuracy := share(right):
            row["names"] = accuracy.to_json()
        return row


def _seconds(trial: Trial, detector: str) -> float:
    began = time.process_time()
    trial.spans(load_detector(detector))
    return trial.seconds + time.process_time() - began


@click.command(help=__doc__)
@data_argument
@work_argument
@click.option("--split", type=click.Choice(["tune", "test"]), default="test")
@click.option("--only", multiple=True, type=click.Choice([*OOV_MODELS, *OOV_DETECTORS]))
@click.option("--per-speaker", default=2, help="Recordings of books.")
@click.option(
    "--questions",
    default=100,
    help="About small towns, and as many about cities, up to 100.",
)
@click.option("--named", default=100, help="How many of them go through both passes.")
@click.option("--plot", "plot_path", type=click.Path(dir_okay=False, path_type=Path))
def main(
    data: Path,
    work: Path,
    split: str,
    only: Sequence[str],
    per_speaker: int,
    questions: int,
    named: int,
    plot_path: Path | None,
) -> None:
    """Measure the methods that WORK has no row for, and print the tables."""
    default, workspace, text = Settings(), open_workspace(None, None), books_text(data)
    kept = work / f"oov-{split}-{per_speaker}-{questions}-{named}.json"
    rows = json.loads(kept.read_text()) if kept.exists() else {}
    names = only or [*_USUAL, *OOV_DETECTORS[1:]]
    if wanted := [name for name in names if name not in rows]:
        asked = heard_set(work, f"{split}-questions", default.sizes[-1], questions)
        cities = heard_set(work, f"{split}-cities", default.sizes[-1], questions)
        domain = FirstPass.of(Recognizer(workspace.domain, workspace.lexicon, **_ALIKE))
        books = cases_of(
            FirstPass.of_text(text), heard_books(data, work, split, per_speaker)
        )
        comparison = Comparison(
            workspace,
            text,
            list(cases_of(domain, chain(asked, cities))),
            list(books),
            named,
        )
        under_default: dict[str, list[Trial]] = {}
        for name in wanted:
            model = name if name in OOV_MODELS else default.oov_model
            detector = "entry-cost" if name in OOV_MODELS else name
            if model == default.oov_model:
                trials = under_default = under_default or comparison.trials(model)
            else:
                trials = comparison.trials(model)
            rows[name] = comparison.row(trials, model, detector)
            kept.write_text(json.dumps(rows))
            click.echo(
                f"{name}: done at {time.process_time():.0f} s of processor time",
                err=True,
            )
    chosen = {name: rows[name] for name in names}
    click.echo(tables(chosen))
    click.echo(
        f"\nLoad average {os.getloadavg()[0]:.1f}. Intervals and curves are in {kept}."
    )
    if plot_path:
        plot_path.write_text(plot(chosen), "utf-8")


if __name__ == "__main__":
    main()
