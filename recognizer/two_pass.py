"""The two passes of one model over one utterance."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from lexicon_db import SpokenName
from recognizer.acoustic.confusions import as_decoded
from recognizer.acoustic.interface import Proofreader, SpeechModel
from recognizer.acoustic.utterance import Utterance
from recognizer.acoustic.whisper_graph import check_stopped
from recognizer.decoding.lattice import Path
from recognizer.decoding.passes import Pass, Slot, Spliced, tang_words
from recognizer.domain.definition import OTHER, Domain
from recognizer.graph.grammar import Kind, Term
from recognizer.oov.detectors import ScoredSpan, detect
from recognizer.oov.spans import Span, anywhere, find_spans, regions_heard
from recognizer.results import Context, SearchedSpan
from recognizer.scoring import joining, rescoring, triage
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import FreeWord, free_words
from recognizer.scoring.hypothesis import Hypothesis, PathReader
from recognizer.scoring.language import LanguageJudge
from recognizer.scoring.near_names import needs_a_witness
from recognizer.scoring.overlooked import overlooked
from recognizer.scoring.priors import Priors, TopicShares
from recognizer.scoring.reporting import Report
from recognizer.scoring.typed_form import typed_terms
from recognizer.scoring.weights import Weights, load_weights, ranked
from recognizer.search.class_names import Names, Shortlist
from recognizer.search.index import NameIndex
from recognizer.search.phone_graph import phone_graph
from recognizer.settings import TUNED, Settings


@dataclass(frozen=True, eq=False)
class Task:
    """All that may be said, as it stands for one utterance."""

    domain: Domain
    settings: Settings
    graph: Spliced  # with the frequent names
    names: Mapping[str, Names]
    topic_shares: Mapping[tuple[str, str], TopicShares]  # by class and topic
    context: Context


@dataclass(eq=False)
class TwoPass:
    """One run. What each stage found stays here for whoever reports on it."""

    task: Task
    model: SpeechModel
    utterance: Utterance  # as this model heard it
    earlier: Report | None = None  # in the cascade, the smaller model's
    spans: list[SearchedSpan] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)
    hypotheses: list[Hypothesis] = field(default_factory=list)
    free: list[FreeWord] | None = None  # Whisper's own words, once it has been asked
    # These are set by `begin`.
    graph: Spliced = field(init=False)  # the task's, and later Whisper's guesses too
    first: Pass = field(init=False)
    paths: list[Path] = field(init=False)  # the first pass's best
    unknown: Sequence[ScoredSpan] = field(init=False)  # its doubt about each word
    first_terms: list[Term] = field(init=False)  # its best path, before any guesses

    def begin(self) -> "TwoPass":
        """Run the first pass alone."""
        self.graph = self.task.graph
        self._first_pass()
        self.first_terms = self.first.terms(self.paths[0])
        return self

    def finish(self) -> Report:
        """Run the rest, after `begin`."""
        if not (self.proofreader and triage.is_mostly_foreign(self.first, self.paths)):
            self._find_names()
        if self.proofreader and triage.is_astray(self.hypotheses, self.first_terms):
            # Words were said that the domain lacks. Whisper guesses them.
            self.graph = self.graph.adding([self._guesses()])
            self._first_pass()
            self._find_names()
        elif self.proofreader and self._needs_free_text():
            self._write_freely()
            if self._wrote_another_name():
                self._find_names()
        return Report.of(self._findings(), self._weights, self.task.settings)

    def reworded(self) -> Report | None:
        """The earlier report with this model's words, if only words were in doubt.

        That saves both passes. It gives None if they are needed after all, because
        this model wrote a new name or casts doubt on an earlier one.
        """
        earlier, settings = self.earlier, self.task.settings
        if not (earlier and earlier.findings.free and self.proofreader):
            return None
        if not triage.are_names_settled(earlier, settings):
            return None
        free = self._write_freely()
        written = self._written_names()
        findings = replace(earlier.findings, free=free, written_names=written)
        # The hypotheses are the earlier model's, but the words against them are ours.
        weights = replace(earlier.weights, words=self._weights.words)
        report = Report.of(findings, weights, settings)
        kept = {found.winner.name.spoken for found in report.kept}
        if written.difference(earlier.findings.written_names, kept):
            return None
        return report if triage.are_names_settled(report, settings) else None

    def search_deeper(self, size: int) -> list[SearchedSpan]:
        """After `begin`, the search alone: what would a longer shortlist hold?"""
        return [self._search(span, regions, size)[0] for span, regions in self._spans()]

    @cached_property
    def posteriors(self) -> np.ndarray:
        """The utterance's posteriors, as the decoder sees them."""
        return as_decoded(self.utterance.posteriors, self.task.settings)

    @cached_property
    def proofreader(self) -> Proofreader | None:
        """Whisper's decoder for this utterance, or None if it is not to be used."""
        settings = self.task.settings
        if settings.one_pass or not settings.rescored:
            return None
        return self.model.proofreader(self.utterance)

    @property
    def _weights(self) -> Weights:
        return load_weights("joined" if self.earlier else self.model.name)

    @property
    def _has_guesses(self) -> bool:
        return self.graph is not self.task.graph

    @property
    def _has_compound_names(self) -> bool:
        return any(names.are_compound for names in self.task.names.values())

    @property
    def _second_beam(self) -> float:
        """A long name may begin badly, and make up for it only at its end."""
        more = TUNED.compound_beam if self._has_compound_names else 0.0
        return self.task.settings.second_beam + more

    @property
    def _most_tokens(self) -> int:
        settings = self.task.settings
        needs_all = settings.one_pass or self._has_compound_names
        share = 1.0 if needs_all else TUNED.active_share
        return math.ceil(share * settings.max_active)

    def _first_pass(self) -> None:
        settings, expect = self.task.settings, self.task.context.expect
        loops = dict.fromkeys(self.task.names, settings.oov_cost)
        loops[OTHER] = settings.other_cost
        with self._timing("first_pass"):
            costs = -np.log(self.posteriors)
            self.first = self.graph.decode(
                costs, expect, loops, settings.beam, self._most_tokens
            )
            lattice = self.first.lattice
            self.paths = lattice.best(settings.first_pass_paths, settings.beam)
            self.unknown = detect(self.first, settings.oov_detector)

    def _find_names(self) -> None:
        """Search the spans, decode again with what was found, and rank the results."""
        settings, weights = self.task.settings, self._weights
        if settings.one_pass:
            hypotheses = self._read(self.first, self._reader())
            self.hypotheses = ranked(self._joined(hypotheses), weights.quick)
            return
        with self._timing("search"):
            suggested = self._suggested_names()
            slots = self._shortlists()
            slots += [names.as_slot(name) for name, names in suggested.items()]
        with self._timing("second_pass"):
            self.hypotheses = self._second_readings(slots, suggested)
        context = self.task.context
        if (
            not self.proofreader
            or triage.is_safe(self.hypotheses, context, settings)
            or triage.is_confirmed(self.hypotheses, self.free)
        ):
            return
        with self._timing("rescoring"):
            best = triage.worth_rescoring(self.hypotheses, context, settings)
            rescoring.add_evidence(best, self.proofreader)
            self.hypotheses = ranked(best, weights.full)

    def _shortlists(self) -> list[Slot]:
        size = self.task.settings.shortlist
        found = [self._search(span, regions, size) for span, regions in self._spans()]
        self.spans = [searched for searched, _ in found]
        return [names.as_slot(span.class_name) for span, names in found]

    def _spans(self) -> Iterator[tuple[Span, tuple[str, ...]]]:
        terms, settings = self.graph.terms, self.task.settings
        for name, name_class in self.task.domain.classes.items():
            spans = find_spans(
                self.first, self.unknown, name, settings.span_beam, settings.max_spans
            )
            regions = regions_heard(spans, self.paths, terms, name_class.regions)
            yield from zip(spans, regions, strict=True)
            if self.task.names[name].are_compound and (spans or self._has_guesses):
                heard = tuple(dict.fromkeys(chain(*regions)))
                yield anywhere(name, len(self.posteriors)), heard

    def _search(
        self, span: Span, heard: tuple[str, ...], size: int
    ) -> tuple[SearchedSpan, Shortlist]:
        graph = phone_graph(
            self.utterance.posteriors,
            span.start_costs,
            span.end_costs,
            self.task.settings.garbage_cost,
        )
        regions = heard or self.task.context.regions
        shortlist = self.task.names[span.class_name].shortlist(graph, regions, size)
        searched = SearchedSpan(
            span.class_name,
            *self.utterance.times(span.start, span.end),
            span.first_pass,
            graph.best_phones,
            regions,
            shortlist.spoken,
        )
        return searched, shortlist

    def _suggested_names(self) -> dict[str, Shortlist]:
        """By class, the names that Whisper wrote or the smaller model heard."""
        spoken = list(rescoring.possible_names(self.free or ()))
        if self.earlier:
            spoken += rescoring.possible_names(self.earlier.findings.free or ())
            spoken += [each.name.spoken for each in joining.earlier_names(self.earlier)]
        suggested = {}
        for class_name, names in self.task.names.items():
            listed: list[SpokenName] = list(
                filter(None, map(names.lookup, dict.fromkeys(spoken)))
            )
            if listed:
                index = NameIndex.of(listed, self.task.settings.population_exponent)
                suggested[class_name] = Shortlist.whole(index)
        return suggested

    def _second_readings(
        self, slots: Sequence[Slot], suggested: Mapping[str, Shortlist]
    ) -> list[Hypothesis]:
        """The second pass's hypotheses and those that it overlooked, best first."""
        reader, weights = self._reader(), self._weights.quick
        found = ranked(self._joined(self._decoded(slots, reader)), weights)
        likely = {name: [each.frequent] for name, each in self.task.names.items()}
        for class_name, names in suggested.items():
            likely[class_name].append(names)
        more = self._joined(overlooked(found, likely, reader))
        return ranked([*found, *more], weights)

    def _decoded(self, slots: Sequence[Slot], reader: PathReader) -> list[Hypothesis]:
        """Whisper's guesses can crowd out a long name, or the words around any name.

        So where a name is likely, the pass is also run without them.
        """
        hypotheses = self._read(self._second_pass(self.graph, slots), reader)
        may_name = self._has_compound_names or hypotheses[0].names
        if self._has_guesses and may_name:
            known = {tuple(each.terms) for each in hypotheses}
            unaided = self._read(self._second_pass(self.task.graph, slots), reader)
            named = (each for each in unaided if each.names)
            hypotheses += [each for each in named if tuple(each.terms) not in known]
        return hypotheses

    def _second_pass(self, graph: Spliced, slots: Sequence[Slot]) -> Pass:
        """The OOV loop is shut: "none of these" is for the confidence to say."""
        settings = self.task.settings
        only = None
        if settings.base_lexicon == "tang":
            only = tang_words(self.graph.grammar, self.paths)
        loops = {}
        if not self.proofreader:  # nobody will guess the words outside the domain
            loops[OTHER] = settings.other_cost + TUNED.unaided_cost
        return graph.adding(slots).decode(
            -np.log(self.posteriors),
            self.task.context.expect,
            loops,
            self._second_beam,
            self._most_tokens,
            only,
        )

    def _read(self, second: Pass, reader: PathReader) -> list[Hypothesis]:
        """Many paths that differ in names or regions, and a few that differ at all."""
        task, beam = self.task, self._second_beam
        regions = {each.regions for each in task.domain.classes.values()} - {None}
        is_plain = np.array(
            [
                term.kind is not Kind.NAME and term.class_name not in regions
                for term in second.graph.terms
            ]
        )
        paths = second.lattice.best(TUNED.named_paths, beam, is_plain)
        paths += second.lattice.best(TUNED.plain_paths, beam)
        return reader.read(second, paths) or reader.read(second, [Path(0.0, ())])

    def _reader(self) -> PathReader:
        task, language = self.task, self._language()
        priors = Priors(
            task.context.regions, task.context.named, language.topics, task.topic_shares
        )
        return PathReader(task.domain, task.names, self.posteriors, priors, language)

    def _joined(self, hypotheses: list[Hypothesis]) -> list[Hypothesis]:
        """The hypotheses, with the smaller model's view of their names added."""
        if self.earlier:
            joining.add_earlier_fit(hypotheses, self.earlier.findings.posteriors)
            joining.add_earlier_belief(hypotheses, self.earlier)
        return hypotheses

    def _language(self) -> LanguageJudge:
        first = self.first.terms(self.paths[0])
        return LanguageJudge(self.graph.grammar, first, self.task.context)

    @cached_property
    def _styles(self) -> dict[str, str]:
        return {
            name: each.lexicon.style(name) for name, each in self.task.names.items()
        }

    def _needs_free_text(self) -> bool:
        leader = self.hypotheses[0]
        return triage.has_doubtful_words(leader, self.task.context) or any(
            needs_a_witness(heard, self._styles) for heard in leader.names
        )

    def _wrote_another_name(self) -> bool:
        """Whether Whisper's text has a listed name that the leader lacks."""
        ours = f" {self.hypotheses[0].text} "
        return any(f" {name} " not in ours for name in self._written_names())

    def _write_freely(self) -> list[FreeWord]:
        assert self.proofreader
        if self.free is not None:
            return self.free
        if self.earlier and self.earlier.findings.free:
            draft = " ".join(word.written for word in self.earlier.findings.free)
        elif self.hypotheses:
            draft = "".join(typed_terms(self.hypotheses[0]))
        else:
            known = [term for term in self.first_terms if not term.is_unknown]
            draft = "".join(typed_terms(Hypothesis(known, [], [])))
        with self._timing("rescoring"):
            self.free = free_words(self.proofreader.write(draft))
        return self.free

    def _guesses(self) -> Slot:
        """Whisper's words, less those that only spell a region or a name that fits."""
        domain = self.task.domain
        taken = triage.words_of_fitting_names(self.hypotheses)
        for name_class in domain.classes.values():
            taken.update(domain.word_classes.get(name_class.regions or "", ()))
        costs = rescoring.guesses(self._write_freely(), self.task.settings.guess_cost)
        return Slot.of_guesses({w: cost for w, cost in costs.items() if w not in taken})

    def _findings(self) -> Findings:
        frequent = {
            heard.name.spoken
            for hypothesis in self.hypotheses
            for heard in hypothesis.names
            if heard.name.spoken in self.task.names[heard.class_name].frequent.spoken
        }
        return Findings(
            self.hypotheses,
            self.posteriors,
            self.unknown,
            frequent,
            self.task.context.expect,
            self.free,
            styles=self._styles,
            language=self._language(),
            written_names=self._written_names(),
        )

    def _written_names(self) -> set[str]:
        written = set(rescoring.possible_names(self.free or ()))
        classes = self.task.names.values()
        return {each for each in written if any(c.lookup(each) for c in classes)}

    @contextmanager
    def _timing(self, stage: str) -> Iterator[None]:
        check_stopped()
        began = time.perf_counter()
        yield
        self.seconds[stage] = self.seconds.get(stage, 0.0) + time.perf_counter() - began
