"""Compiled grammars, kept on disk."""

import hashlib
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np

from lexicon_db import Lexicon
from lexicon_db.home import cached
from lexicon_db.sounds.pronunciation import PRONOUNCER_VERSION
from recognizer.domain.definition import Domain
from recognizer.graph.grammar import Grammar
from recognizer.settings import OOV_LOOPS, Settings

# A change to any of these files makes every grammar stale.
_COMPILER = (
    "compiling/*.py",
    "graph/*.py",
    "oov/models/*.py",
    "oov/units/*.py",
    "weights/oov-units.txt",
)


def load_grammar(
    domain: Domain, settings: Settings, lexicon: Lexicon | None = None
) -> Grammar:
    """The domain's grammar, which is compiled only if what it depends on is new."""

    def build(folder: Path) -> None:
        from recognizer.compiling.assembly import compile_grammar

        compiled = compile_grammar(domain, settings, lexicon)
        (folder / "grammar.pickle").write_bytes(pickle.dumps(compiled))

    folder = cached(f"grammar-{_fingerprint(domain, settings, lexicon)}", build)
    grammar: Grammar = pickle.loads((folder / "grammar.pickle").read_bytes())
    return grammar


def _fingerprint(domain: Domain, settings: Settings, lexicon: Lexicon | None) -> str:
    """A digest of all that the grammar depends on, and of nothing else."""
    classes = {
        name: replace(each, sources=(), frequent=0)
        for name, each in domain.classes.items()
    }
    content: list[object] = [
        replace(domain, folder=None, classes=classes, recognizer={}, dialogue={}),
        settings.language_weight,
        settings.oov_weight,
        settings.other_weight,
        np.__version__,
        PRONOUNCER_VERSION,
        settings.oov_model,
        settings.oracle_words if settings.oov_model == "oracle" else (),
    ]
    if lexicon and settings.oov_model not in ("dictionary", "multiphone"):
        content.append(lexicon.snapshot)
    if settings.oov_model not in OOV_LOOPS:
        content.append(settings.oov_cost)
    digest = hashlib.sha256(repr(content).encode())
    package = Path(__file__).parent.parent
    for pattern in _COMPILER:
        for source in sorted(package.glob(pattern)):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:20]
