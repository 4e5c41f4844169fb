"""Decode the tuning sets, and keep what each model found for the fit."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from tqdm import tqdm

from agent.conversation.commands import with_commands
from agent.workspace import open_workspace
from recognizer import Audio, Context, Recognizer
from recognizer.evaluation.manifest import Labelled, read_manifest
from recognizer.scoring.findings import Findings
from recognizer.scoring.reporting import Report
from recognizer.scoring.triage import is_settled
from recognizer.scoring.weights import Weights, ranked
from recognizer.settings import Settings
from recognizer.two_pass import TwoPass
from training.heard_once import remembering

# These are heard among the whole gazetteer, and the rest among the default lexicon.
_OF_RARE_NAMES = ("names", "names-with-state", "questions", "chatter", "unlisted")
# Small hears what base is unsure of, and for its own weights every so many other clips.
_SAMPLED = 8


@dataclass(frozen=True)
class Case:
    set_name: str
    labelled: Labelled
    base: Findings
    small: Findings | None = None  # with base's evidence joined


@dataclass
class TuningSet:
    """One set of WORK/sets. Findings that are in WORK/findings are not made again."""

    name: str
    work: Path
    lexicon: Path  # for the sets of rare names

    def by_base(self) -> list[Case]:
        """What base finds in each clip."""
        return self._stored("base", self._base_cases)

    def by_both(self, base_weights: Weights) -> list[Case]:
        """And what small finds, where base is unsure under these weights."""
        return self._stored("both", lambda: self._small_cases(base_weights))

    def _base_cases(self) -> Iterator[Case]:
        manifest = self.work / "sets" / f"tune-{self.name}" / "manifest.tsv"
        for labelled in read_manifest(manifest):
            yield Case(self.name, labelled, self._findings(labelled))

    def _small_cases(self, base_weights: Weights) -> Iterator[Case]:
        for number, case in enumerate(self.by_base()):
            earlier = reported(case.base, base_weights)
            if number % _SAMPLED and is_settled(earlier, Settings()):
                yield case
            else:
                yield replace(case, small=self._findings(case.labelled, earlier))

    def _findings(self, labelled: Labelled, earlier: Report | None = None) -> Findings:
        model = self._recognizer._models[1 if earlier else 0]
        task = self._recognizer._task(Context(labelled.expect or None))
        utterance = model.listen(Audio.read(labelled.path))
        return TwoPass(task, model, utterance, earlier).begin().finish().findings

    def _stored(self, stage: str, decode: Callable[[], Iterator[Case]]) -> list[Case]:
        path = self.work / "findings" / f"{self.name}.{stage}"
        if not path.exists():
            cases = list(tqdm(decode(), desc=path.name, mininterval=10))
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(pickle.dumps(cases))
        return pickle.loads(path.read_bytes())

    @cached_property
    def _recognizer(self) -> Recognizer:
        """One that lists the names which the set was made for."""
        if self.name == "people":
            people = (self.work / "tune-people.txt").read_text("utf-8").splitlines()
            recognizer = Recognizer.from_names(people, threads=1)
        else:
            lexicons = dict.fromkeys(_OF_RARE_NAMES, self.lexicon)
            lexicons["words"] = self.work / "words.db"
            own = self.work / "domains" / f"{self.name}-tune"
            folder = own if own.exists() else None
            workspace = open_workspace(folder, lexicons.get(self.name))
            domain = with_commands(workspace.domain)
            recognizer = Recognizer(domain, workspace.lexicon, threads=1)
        return remembering(recognizer, self.work / "heard")


def tuning_sets(work: Path, lexicon: Path) -> Sequence[TuningSet]:
    """All that have been built in WORK."""
    folders = sorted(work.glob("sets/tune-*"))
    names = (folder.name.removeprefix("tune-") for folder in folders)
    return [TuningSet(name, work, lexicon) for name in names]


def reported(findings: Findings, weights: Weights) -> Report:
    """What would be reported under these weights."""
    ranking = weights.full if is_rescored(findings) else weights.quick
    findings.hypotheses = ranked(findings.hypotheses, ranking)
    return Report.of(findings, weights, Settings())


def is_rescored(findings: Findings) -> bool:
    """Whether Whisper's decoder judged the hypotheses."""
    return "whisper" in findings.hypotheses[0].evidence
