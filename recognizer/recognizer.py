"""The way in: a recognizer for a domain and its lexicon."""

import os
import threading
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lexicon_db import Entry, InputError, Lexicon, Match
from lexicon_db.sounds.phones import PHONES
from recognizer import cascade
from recognizer.acoustic.interface import SpeechModel
from recognizer.acoustic.model import AcousticModel
from recognizer.acoustic.utterance import Utterance
from recognizer.audio import MAX_SECONDS, Audio
from recognizer.cascade import Glance
from recognizer.compiling.cache import load_grammar
from recognizer.decoding.kernels import announcing_compilation
from recognizer.decoding.passes import Spliced
from recognizer.domain import Domain, load_domain
from recognizer.results import Context, Transcript
from recognizer.scoring import reconsidering
from recognizer.scoring.topic_shares import load_topic_shares
from recognizer.search.class_names import Names
from recognizer.settings import Settings
from recognizer.two_pass import Task, TwoPass
from recognizer.warming import rehearse

Sound = Audio | str | os.PathLike[str]  # or the path of a file

_NO_CONTEXT = Context()


class _Vocabulary(NamedTuple):
    graph: Spliced  # with the frequent names
    names: dict[str, Names]  # all of them, by class


class Recognizer:
    """Safe to share between threads. It notices by itself when its lexicon changes."""

    def __init__(self, domain: Domain, lexicon: Lexicon, **settings: Any) -> None:
        self.domain, self.lexicon = domain, lexicon
        self._settings = Settings.of(**{**domain.recognizer, **settings})
        self._models: Sequence[SpeechModel] = [
            AcousticModel(size, self._settings.threads) for size in self._settings.sizes
        ]
        self._topic_shares = load_topic_shares(domain)
        self._lock = threading.Lock()
        self._revision: tuple[str, int] | None = None
        with announcing_compilation():
            self._grammar = load_grammar(domain, self._settings, lexicon)
            self._current()

    @classmethod
    def from_domain(
        cls,
        folder: str | os.PathLike[str],
        lexicon: Lexicon | None = None,
        **settings: Any,
    ) -> "Recognizer":
        """For a domain folder. Without a lexicon, one is made from its sources."""
        from recognizer.domain.sources import open_lexicon

        domain = load_domain(os.fspath(folder))
        return cls(domain, lexicon or open_lexicon(domain), **settings)

    @classmethod
    def from_names(
        cls, names: Iterable[str], class_name: str = "name", **settings: Any
    ) -> "Recognizer":
        """For a plain list of names, said alone or among any other words."""
        from recognizer.domain.name_list import domain_of_names

        return cls(*domain_of_names(names, class_name), **settings)

    def transcribe(self, audio: Sound, context: Context = _NO_CONTEXT) -> Transcript:
        """The words and names of some audio, or of the file at a path."""
        return self.decode(self.listen(audio), context)

    def listen(self, audio: Sound) -> Utterance:
        """Run the first acoustic model. The result can be decoded many times."""
        if not isinstance(audio, Audio):
            audio = Audio.read(audio)
        if audio.seconds > MAX_SECONDS:
            raise InputError(
                f"the audio is longer than the limit of {MAX_SECONDS:g} seconds"
            )
        return self._models[0].listen(audio)

    def decode(
        self, utterance: Utterance, context: Context = _NO_CONTEXT
    ) -> Transcript:
        """The words and names of what `listen` heard."""
        return self.finish(self._glance(utterance, context))

    def glance(self, audio: Sound, context: Context = _NO_CONTEXT) -> Glance:
        """A quick first reading, with no search for names."""
        return self._glance(self.listen(audio), context)

    def finish(self, glance: Glance) -> Transcript:
        """What `transcribe` would give, without repeating the glance's work."""
        with announcing_compilation():
            return cascade.finish(glance, self._models)

    def reconsider(
        self,
        tries: Sequence[tuple[Utterance, float, float]],
        class_name: str,
        among: Collection[Entry] | None = None,
        rejected: Collection[Entry] = (),
    ) -> list[Match]:
        """Rank entries by one or more tries at a name.

        Each try is an utterance, and the seconds at which the name starts and ends.
        """
        names = self._names_of(self._current().names, class_name).without(rejected)
        if among is not None:
            names = names.only(among)
        return reconsidering.reconsider(tries, names, cascade.allowed(self._models))

    def phones_of(self, audio: Sound) -> tuple[str, ...]:
        """The phones heard, with no lexicon or grammar."""
        labels = self.listen(audio).posteriors.argmax(axis=1)
        changes = labels[np.diff(labels, prepend=0) != 0]
        return tuple(PHONES[label - 1] for label in changes if label)

    def warm_up(self) -> None:
        """Load and compile now what only some utterances need."""
        with announcing_compilation():
            rehearse(self._task(_NO_CONTEXT), self._models)

    def _glance(self, utterance: Utterance, context: Context) -> Glance:
        with announcing_compilation():
            return cascade.glance_at(self._prepare(utterance, context))

    def _prepare(self, utterance: Utterance, context: Context) -> TwoPass:
        return TwoPass(self._task(context), self._models[0], utterance)

    def _task(self, context: Context) -> Task:
        if context.expect not in self._grammar.starts:
            known = ", ".join(name for name in self._grammar.starts if name)
            raise InputError(
                f"cannot expect {context.expect!r}; this domain has {known}"
            )
        graph, names = self._current()
        names = {name: each.without(context.rejected) for name, each in names.items()}
        for class_name, extras in context.extra_names.items():
            names[class_name] = self._names_of(names, class_name).with_extras(extras)
        shares = self._topic_shares
        return Task(self.domain, self._settings, graph, names, shares, context)

    def _current(self) -> _Vocabulary:
        """What can be heard, as the lexicon is now."""
        with self._lock:
            revision = self.lexicon.snapshot, self.lexicon.edit_count
            if revision != self._revision:
                self._load_names()
                self._revision = revision
            return _Vocabulary(self._graph, self._names)

    def _load_names(self) -> None:
        settings = self._settings
        self._names = {
            name: Names.load(self.lexicon, name, name_class.frequent, settings)
            for name, name_class in self.domain.classes.items()
        }
        slots = [
            names.frequent.as_slot(name, settings.frequent_cost)
            for name, names in self._names.items()
        ]
        self._graph = Spliced.bare(self._grammar).adding(slots)

    @staticmethod
    def _names_of(names: dict[str, Names], class_name: str) -> Names:
        if class_name not in names:
            raise InputError(
                f"this domain has no class {class_name!r}; it has {', '.join(names)}"
            )
        return names[class_name]
