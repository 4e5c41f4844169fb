"""An evaluation of unknown words, as `evaluate --oov` runs and prints it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from lexicon_db import InputError, spoken_form
from lexicon_db.importers.text_encoding import decode_text
from recognizer.acoustic.model import AcousticModel
from recognizer.audio import Audio
from recognizer.evaluation.manifest import Labelled
from recognizer.evaluation.measures import Figure
from recognizer.evaluation.oov_measures import (
    Scores,
    best_path_figures,
    detection_figures,
)
from recognizer.evaluation.oov_roc import Roc
from recognizer.evaluation.oov_trials import cases_of, foretold, trial_of
from recognizer.evaluation.plots import svg_plot
from recognizer.first_pass import FirstPass
from recognizer.graph.text import TextDomain, text_domain
from recognizer.oov.detectors import load_detector

MAX_TEXT_BYTES = 5_000_000
_COMMON_PHRASE = 5  # words; so short a transcript may be in any text by chance
_PRINTED_POINTS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)


@dataclass(frozen=True)
class OovEvaluation:
    """The results. As a string, they are the table that the command prints."""

    clips: int
    figures: Mapping[str, Figure]
    curves: Mapping[str, Roc]

    def to_json(self) -> dict[str, Any]:
        """The figures, and each whole curve."""
        curves = {
            f"roc_by_{level}": np.array(roc).T.round(4).tolist()
            for level, roc in self.curves.items()
        }
        return {
            "clips": self.clips,
            **{name: f.to_json() for name, f in self.figures.items()},
            **curves,
        }

    def __str__(self) -> str:
        rows: dict[str, object] = dict(self.figures)
        if self.curves:
            rows["at false alarms of"] = "".join(
                f"{point:<7.0%}" for point in _PRINTED_POINTS
            )
        for level, roc in self.curves.items():
            rows[f"  {level}s detected"] = "".join(
                f"{roc.detection_at(p):<7.1%}" for p in _PRINTED_POINTS
            )
        return "\n".join(
            f"{name.replace('_', ' '):<30}{value}".rstrip()
            for name, value in rows.items()
        )

    def page(self, title: str) -> str:
        """One self-contained HTML page."""

        def draw(axes: Any) -> None:
            for level, roc in self.curves.items():
                axes.plot(*roc, label=f"by {level}")
            axes.legend()

        plots = []
        if self.curves:
            plots.append(svg_plot(draw, "Unknown words", "false alarms", "detected"))
        source = Path(__file__).with_name("oov_report.html").read_text("utf-8")
        return jinja2.Template(source, autoescape=True).render(
            title=title, figures=self.figures, plots=plots
        )


def evaluate_oov(
    first_pass_with: Callable[..., FirstPass],
    clips: Iterable[tuple[Labelled, Audio]],
    expect: str | None,
) -> OovEvaluation:
    """Measure how well a first pass finds the clips' unknown words.

    `first_pass_with` takes overrides of the settings, since the oracle must be told
    what will be said.
    """
    first_pass = first_pass_with()
    settings = first_pass.settings
    acoustic = AcousticModel(settings.sizes[-1], settings.threads)
    heard = ((labelled, acoustic.listen(audio)) for labelled, audio in clips)
    cases = list(cases_of(first_pass, heard))
    if not cases:
        raise InputError("no recording could be read and aligned with its transcript")
    if settings.oov_model == "oracle":
        first_pass = first_pass_with(oracle_words=foretold(cases))
    trials = [trial_of(first_pass, case, expect) for case in cases]
    scores = Scores.of(trials, load_detector(settings.oov_detector))
    figures = detection_figures(scores) | best_path_figures(trials)
    return OovEvaluation(len(cases), figures, scores.curves())


def read_text(path: Path, manifest: Sequence[Labelled]) -> TextDomain:
    """The domain of a text file.

    A text with the manifest's transcripts would flatter every figure, so it is refused.
    """
    try:
        with path.open("rb") as file:
            content = file.read(MAX_TEXT_BYTES + 1)
        if len(content) > MAX_TEXT_BYTES:
            raise InputError(
                f"larger than the limit of {MAX_TEXT_BYTES // 1_000_000} MB"
            )
        lines = decode_text(content).splitlines()
        tested = {
            said
            for row in manifest
            if (said := spoken_form(row.transcript)).count(" ") >= _COMMON_PHRASE
        }
        for number, line in enumerate(lines, start=1):
            if spoken_form(line) in tested:
                raise InputError(
                    f"line {number} is a transcript from the manifest; take it out"
                )
        return text_domain(lines)
    except OSError as error:
        raise InputError(f"{path}: {str(error.strerror).lower()}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
