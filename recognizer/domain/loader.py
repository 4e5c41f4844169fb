"""Read a domain folder: speech.yml, and the examples in Rasa's files beside it."""

import os
from pathlib import Path

from lexicon_db import InputError
from recognizer.domain.definition import SPEECH_FILE, Domain
from recognizer.domain.examples import read_examples
from recognizer.domain.mistakes import Location, Mistake, Mistakes, quoted
from recognizer.domain.overrides import read_overrides
from recognizer.domain.rule_reader import read_rules
from recognizer.domain.sections import (
    read_classes,
    read_pronunciations,
    read_word_classes,
)
from recognizer.domain.sentences import read_sentences
from recognizer.domain.word_runs import read_word_runs
from recognizer.domain.yaml_nodes import Node, as_fields, as_text
from recognizer.domain.yaml_reader import parse_yaml, read_text
from recognizer.settings import Settings

FORMAT_VERSION = "1"

_SECTIONS = (
    "version", "classes", "word_classes", "templates", "topics", "unspoken_intents",
    "word_runs", "pronunciations", "recognizer", "dialogue",
)  # fmt: skip


def load_domain(folder: Path | str, dialogue_settings: type | None = None) -> Domain:
    """The domain in `folder`.

    Its first mistake is raised as an InputError: "file:line: problem; remedy".

    The `dialogue` section is checked against the dataclass `dialogue_settings`, if one
    is given.
    """
    domain, mistakes = read_domain(folder, dialogue_settings)
    if mistakes:
        raise mistakes[0]
    return domain


def read_domain(
    folder: Path | str, dialogue_settings: type | None = None
) -> tuple[Domain, Mistakes]:
    """As much of the domain as is sound, and the mistakes in the rest."""
    path = _speech_file(Path(folder))
    mistakes = Mistakes()
    examples = read_examples(path.parent, mistakes)
    try:
        sections = as_fields(
            parse_yaml(read_text(path), path), SPEECH_FILE, _SECTIONS, mistakes
        )
        if not sections and not mistakes:
            raise Mistake(
                Location(path),
                "the file says nothing",
                "declare the classes of names here",
            )
        _check_version(sections.get("version"))
    except Mistake as mistake:
        others = [other for other in mistakes if other.where.file != path]
        return Domain(path.parent, classes={}, sentences=()), Mistakes(
            [mistake, *others]
        )

    word_classes = read_word_classes(sections.get("word_classes"), mistakes)
    classes = read_classes(sections.get("classes"), word_classes, mistakes)
    all_classes = {*classes, *word_classes}
    rules = read_rules(path.parent, all_classes, mistakes)
    domain = Domain(
        folder=path.parent,
        classes=classes,
        sentences=read_sentences(sections, examples, all_classes, rules, mistakes),
        word_classes=word_classes,
        pronunciations=read_pronunciations(sections.get("pronunciations"), mistakes),
        recognizer=read_overrides(
            sections.get("recognizer"), "recognizer", Settings, mistakes
        ),
        dialogue=read_overrides(
            sections.get("dialogue"), "dialogue", dialogue_settings, mistakes
        ),
        rules=rules,
        word_runs=read_word_runs(sections.get("word_runs"), all_classes, mistakes),
    )
    if not domain.sentences and not mistakes:
        remedy = "add templates here, or examples to an nlu file in this folder"
        mistakes.append(Mistake(Location(path), "the domain has no sentences", remedy))
    return domain, mistakes


def _speech_file(folder: Path) -> Path:
    path = folder if folder.name == SPEECH_FILE else folder / SPEECH_FILE
    if not os.path.isfile(path):
        problem = (
            f"has no {SPEECH_FILE}" if os.path.isdir(folder) else "is not a folder"
        )
        raise InputError(
            f"{folder} {problem}; "
            "`whistlestop domain init DIR` writes a domain to start from"
        )
    return path


def _check_version(node: Node | None) -> None:
    """A file without a version is in the first format."""
    if node and (version := as_text(node, "version")).value not in (
        FORMAT_VERSION,
        f"{FORMAT_VERSION}.0",
    ):
        remedy = (
            f"write 'version: {FORMAT_VERSION}', "
            "or upgrade Whistlestop if a newer one wrote this file"
        )
        raise Mistake(version.where, f"unknown version {quoted(version.value)}", remedy)
