"""Train the MaxEnt and CRF detectors on the tuning speakers' books and questions.

python -m training.oov_detectors DATA WORK
"""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

import click

from agent.workspace import open_workspace
from recognizer import Recognizer
from recognizer.evaluation.oov_measures import OBSERVED, checksum
from recognizer.evaluation.oov_reference import bin_labels
from recognizer.evaluation.oov_trials import Trial, cases_of, trial_of
from recognizer.first_pass import FirstPass
from recognizer.oov.detectors import stored
from recognizer.oov.detectors.crf import Crf, Example
from recognizer.oov.detectors.maxent import MaxEnt
from recognizer.settings import WEIGHTS
from training.oov_speech import books_text, heard_books, heard_set

_SETS = {
    "tune-questions": 160,
    "tune-cities": 100,
    "tune-chatter": 60,
    "tune-names-with-state": 40,
}


def train(trials: Sequence[Trial]) -> tuple[MaxEnt, Crf]:
    """Both detectors, from the same trials."""
    examples = [
        Example(t.bins, t.model, bin_labels(t.bins, t.said)) for t in trials if t.bins
    ]
    bins = [each for example in examples for each in example.bins]
    unknown = [label != "O" for example in examples for label in example.labels]
    return MaxEnt.train(bins, unknown), Crf.train(examples)


def save(trials: Sequence[Trial]) -> None:
    """Train both, and write them with the list of the words that they saw."""
    for detector in train(trials):
        detector.save(WEIGHTS)
    observed = {
        checksum(word.text) for trial in trials for word in trial.said if word.unknown
    }
    stored.save(OBSERVED, {"words": sorted(observed)})


@click.command()
@click.argument("data", type=click.Path(exists=True, path_type=Path))
@click.argument("work", type=click.Path(exists=True, path_type=Path))
@click.option("--per-speaker", default=30, help="Recordings of books.")
def main(data: Path, work: Path, per_speaker: int) -> None:
    """Decode the tuning speech, and train on it."""
    workspace = open_workspace(None, None)
    books = FirstPass.of_text(books_text(data))
    domain = FirstPass.of(Recognizer(workspace.domain, workspace.lexicon, threads=1))
    read_aloud = heard_books(data, work, "tune", per_speaker)
    size = domain.settings.sizes[-1]
    sets = [heard_set(work, name, size, most) for name, most in _SETS.items()]
    trials = [
        trial_of(first_pass, case, transcribe=False)
        for first_pass, heard in [(books, read_aloud), (domain, chain(*sets))]
        for case in cases_of(first_pass, heard)
    ]
    save(trials)
    click.echo(f"trained on {sum(len(trial.bins) for trial in trials):,} bins")


if __name__ == "__main__":
    main()
