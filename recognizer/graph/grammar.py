"""A domain, compiled: its graph, its vocabulary and the graphs that fill its closed classes."""

import hashlib
import pickle
from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexicon_db import Lexicon
from lexicon_db.home import cached
from recognizer.domain.model import OTHER, Domain
from recognizer.graph.network import Network
from recognizer.graph.ngram import Ngram
from recognizer.settings import OOV_LOOPS, Settings


class Kind(Enum):
    WORD = auto()  # of the domain's sentences
    MEMBER = auto()  # of a word class
    NAME = auto()  # from the lexicon
    OOV = auto()  # stands where a name does
    OTHER = auto()  # from outside the domain


class Term(NamedTuple):
    """What a word number of the graph means."""

    text: str
    kind: Kind
    class_name: str | None = None
    value: str | None = None

    @property
    def token(self) -> str:
        """As the language model knows it."""
        return f"{{{self.class_name}}}" if self.class_name else self.text

    @property
    def is_unknown(self) -> bool:
        """Is it made of sub-word units?"""
        return self.text in ("<oov>", "<unk>")


@dataclass(frozen=True, eq=False)
class Grammar:
    network: Network
    terms: list[Term]  # the classes come first
    classes: list[str]
    open_classes: frozenset[str]
    starts: dict[str | None, int]  # by what is expected
    fillers: dict[str, int]  # the start of each word class's tree, or of an open class's OOV loop, or -1
    model: Ngram
    topics: dict[str, Ngram]
    unit_start: int  # where the OOV model's units can be entered with no history
    hybrid_starts: dict[str | None, int]  # of a second graph, if the OOV model's units stand among the words

    def start(self, expect: str | None, loops: Collection[str]) -> int:
        """`loops` are the classes whose OOV words may be used."""
        hybrid = self.hybrid_starts and any(name != OTHER for name in loops)
        return (self.hybrid_starts if hybrid else self.starts)[expect]

    @cached_property
    def unknown_words(self) -> list[int]:
        return [word for word, term in enumerate(self.terms) if term.is_unknown]


def load_grammar(domain: Domain, settings: Settings, lexicon: Lexicon | None = None) -> Grammar:
    """Compiled once for each content: of the domain, of the settings it depends on, and of the compiler."""
    classes = {name: replace(each, sources=(), frequent=0) for name, each in domain.classes.items()}
    content: list[object] = [replace(domain, folder=None, classes=classes, recognizer={}, dialogue={})]
    content += [settings.language_weight, settings.oov_weight, settings.other_weight, np.__version__]
    content += [settings.oov_model, settings.oracle_words if settings.oov_model == "oracle" else ()]
    if lexicon and settings.oov_model not in ("dictionary", "multiphone"):
        content.append(lexicon.snapshot)
    if settings.oov_model not in OOV_LOOPS:
        content.append(settings.oov_cost)
    digest = hashlib.sha256(repr(content).encode())
    package = Path(__file__).parent.parent
    for pattern in ("graph/*.py", "oov/models/*.py", "oov/units/*.py", "weights/oov-units.txt"):
        for source in sorted(package.glob(pattern)):
            digest.update(source.read_bytes())

    def build(folder: Path) -> None:
        from recognizer.graph.assembly import compile_grammar

        (folder / "grammar.pickle").write_bytes(pickle.dumps(compile_grammar(domain, settings, lexicon)))

    folder = cached(f"grammar-{digest.hexdigest()[:20]}", build)
    grammar: Grammar = pickle.loads((folder / "grammar.pickle").read_bytes())
    return grammar
