"""A domain, compiled: its graph, its vocabulary and the graphs that fill its closed classes."""

import hashlib
import math
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexicon_db import Pronunciation, pronounce
from lexicon_db.home import cached
from recognizer.domain.model import OTHER, Domain
from recognizer.graph.network import LABELS, Network, join
from recognizer.graph.ngram import END, Ngram
from recognizer.graph.sentences import decoding_model, expectations, start_history, topic_models
from recognizer.graph.tree import Sounds, word_tree
from recognizer.settings import Settings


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
    fillers: dict[str, int]  # the start of each word class's tree, or of an open class's OOV loop
    model: Ngram
    topics: dict[str, Ngram]

    @cached_property
    def unknown_words(self) -> list[int]:
        return [word for word, term in enumerate(self.terms) if term.is_unknown]


def load_grammar(domain: Domain, settings: Settings) -> Grammar:
    """Compiled once for each content: of the domain, of the settings it depends on, and of the compiler."""
    classes = [replace(name_class, sources=(), frequent=0) for name_class in domain.classes.values()]
    speech = replace(domain, folder=None, classes={c.name: c for c in classes}, recognizer={}, dialogue={})
    digest = hashlib.sha256(
        repr(
            (speech, settings.language_weight, settings.oov_weight, settings.other_weight, np.__version__)
        ).encode()
    )
    package = Path(__file__).parent.parent
    for source in sorted([*package.glob("graph/*.py"), *package.glob("oov/models.py")]):
        digest.update(source.read_bytes())

    def build(folder: Path) -> None:
        (folder / "grammar.pickle").write_bytes(pickle.dumps(compile_grammar(domain, settings)))

    folder = cached(f"grammar-{digest.hexdigest()[:20]}", build)
    grammar: Grammar = pickle.loads((folder / "grammar.pickle").read_bytes())
    return grammar


def compile_grammar(domain: Domain, settings: Settings) -> Grammar:
    from recognizer.graph.compile import compile_sentences
    from recognizer.oov.models import oov_loop

    def sounds(text: str) -> Sequence[Pronunciation]:
        return domain.pronunciations.get(text) or pronounce(text)

    model = decoding_model(domain)
    classes = [OTHER, *domain.classes, *domain.word_classes]
    tokens = [f"{{{name}}}" for name in classes]
    words = sorted(model.counts[()].keys() - {END, *tokens})
    expected = [None, *expectations(domain)]
    histories = [start_history(expect) for expect in expected]
    sentences, starts = compile_sentences(model, {w: sounds(w) for w in words}, tokens + words, histories)

    terms = [Term(text, Kind.WORD) for text in tokens + words]
    parts = [sentences.scaled(settings.language_weight)]
    unscaled = oov_loop()
    for name in (OTHER, *domain.classes):
        loop = unscaled.scaled(settings.other_weight if name == OTHER else settings.oov_weight)
        parts.append(loop._replace(label=np.where(loop.label == LABELS, LABELS + len(terms), loop.label)))
        terms.append(Term("<unk>", Kind.OTHER, name) if name == OTHER else Term("<oov>", Kind.OOV, name))
    for name, members in domain.word_classes.items():
        costs = np.full(len(members), settings.language_weight * math.log(len(members)))
        parts.append(word_tree(Sounds.of(map(sounds, members)), costs, len(terms)))
        terms += [Term(text, Kind.MEMBER, name, value) for text, value in members.items()]
    network, offsets = join(parts)
    fillers = dict(zip(classes, offsets[1:].tolist(), strict=True))
    entrances = dict(zip(expected, starts, strict=True))
    open_classes = frozenset([OTHER, *domain.classes])
    return Grammar(
        network, terms, classes, open_classes, entrances, fillers, model, topic_models(domain, model)
    )
