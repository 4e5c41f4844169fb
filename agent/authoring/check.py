"""Check a whole domain folder."""

import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from agent.authoring.rasa_files import check_rasa_files, doubtful_transfers
from agent.conversation.settings import DialogueSettings
from agent.workspace import open_workspace
from lexicon_db import InputError, Lexicon
from recognizer.domain import Domain
from recognizer.domain.definition import ListFile
from recognizer.domain.list_review import ListReport, check_lists
from recognizer.domain.loader import read_domain
from recognizer.domain.mistakes import Mistake
from recognizer.domain.review import doubts
from recognizer.domain.sound_alikes import SoundAlikes, sound_alikes
from recognizer.domain.sources import import_list


@dataclass(frozen=True)
class ClassReport:
    """How many names a class has, and which of them sound alike."""

    name: str
    spoken_names: int
    sound_alikes: list[SoundAlikes]


@dataclass(frozen=True)
class Report:
    """All that `domain check` finds."""

    mistakes: list[Mistake]
    warnings: list[Mistake]
    classes: list[ClassReport]
    sentences: int
    lists: list[ListReport]


def check_domain(folder: Path) -> Report:
    """Everything that is wrong or doubtful in a domain, and how its lists are read."""
    domain, mistakes = read_domain(folder, DialogueSettings)
    folder = domain.folder or folder
    lists, in_lists, warnings = check_lists(domain)
    if not mistakes:  # otherwise the doubts would only echo the missing sentences
        warnings += doubts(domain, folder)
    if mistakes or in_lists:
        classes = _classes_on_trial(domain)
    else:
        lexicon = open_workspace(folder).lexicon
        classes = _classes(domain, lexicon)
        warnings += doubtful_transfers(folder, domain, lexicon)
    mistakes += in_lists + check_rasa_files(folder)
    return Report(
        _in_order(mistakes), _in_order(warnings), classes, len(domain.sentences), lists
    )


def _classes_on_trial(domain: Domain) -> list[ClassReport]:
    """In a scratch lexicon, since a server may be using the domain's own."""
    with tempfile.TemporaryDirectory() as scratch:
        lexicon = Lexicon(Path(scratch, "lexicon.db"))
        for name_class in domain.classes.values():
            for source in name_class.sources:
                if isinstance(source, ListFile):
                    with suppress(InputError):  # already among the mistakes
                        import_list(source, name_class, lexicon)
        return [report for report in _classes(domain, lexicon) if report.spoken_names]


def _classes(domain: Domain, lexicon: Lexicon) -> list[ClassReport]:
    """Short forms are left out, since entries are expected to share those."""
    names = {
        name: [
            form
            for form in lexicon.spoken_names(name)
            if len(form.shares) < len(form.entries)
        ]
        for name in domain.classes
    }
    return [
        ClassReport(name, len(spoken), sound_alikes(spoken))
        for name, spoken in names.items()
    ]


def _in_order(findings: list[Mistake]) -> list[Mistake]:
    return sorted(
        {str(finding): finding for finding in findings}.values(),
        key=lambda each: each.where,
    )
