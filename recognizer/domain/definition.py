"""A domain as the recognizer sees it: classes of names, word lists and sentences."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lexicon_db import Pronunciation
from recognizer.domain.rules import Rules

SPEECH_FILE = "speech.yml"
CLASS_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,63}")
OTHER = "other"  # "{other}" in a sentence stands for words outside the domain
GENERAL = "general"  # the topic of sentences that are given none

START, END = "<s>", "</s>"  # of a sentence

# How often each run of one to three tokens is said, in any unit.
WordRuns = Mapping[tuple[str, ...], float]


@dataclass(frozen=True)
class ListFile:
    """A file of names, and what its content cannot say about how to read it."""

    path: Path
    # For a field: a header or a column number from 1. A name may join several.
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    encoding: str | None = None


@dataclass(frozen=True)
class NameClass:
    """A long, changing list of names that lives in the lexicon."""

    name: str
    frequent: int = 0  # how many of the most populous names the first pass knows
    regions: str | None = None  # the word class whose values are this class's regions
    sources: tuple[ListFile | str, ...] = ()  # files, or the name of a built-in list
    style: str | None = None  # how its names are read aloud and shortened
    keep: tuple[str, ...] = ()  # headers of the columns that stay with each entry
    # For a topic, a list that says how often each entry is asked about in it.
    topics: Mapping[str, ListFile] = field(default_factory=dict)


@dataclass(frozen=True)
class Sentence:
    """Normalized words, with "{class}" where a member of a class stands."""

    topic: str
    tokens: tuple[str, ...]
    weight: float = 1.0


@dataclass(frozen=True)
class Domain:
    """Everything that a domain folder says about speech."""

    folder: Path | None
    classes: Mapping[str, NameClass]
    sentences: tuple[Sentence, ...]
    # For each word class, the value of each of its spoken forms.
    word_classes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    pronunciations: Mapping[str, tuple[Pronunciation, ...]] = field(
        default_factory=dict
    )
    recognizer: Mapping[str, Any] = field(default_factory=dict)  # overrides of Settings
    dialogue: Mapping[str, Any] = field(default_factory=dict)  # only the agent reads it
    rules: Rules = field(default_factory=Rules)  # from phrases.yml
    word_runs: WordRuns = field(default_factory=dict)
