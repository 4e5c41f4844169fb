"""A second-pass hypothesis, with the evidence for it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from lexicon_db import Pronunciation, SpokenName
from recognizer.decoding.ctc import ctc_costs
from recognizer.decoding.lattice import Path
from recognizer.decoding.passes import Pass, with_faint_endings
from recognizer.domain import Domain
from recognizer.graph.grammar import Kind, Term
from recognizer.graph.tree import Sounds
from recognizer.scoring.language import LanguageJudge
from recognizer.scoring.priors import Prior, Priors, lies_in
from recognizer.search.class_names import Names
from recognizer.settings import TUNED

_LINKING_WORDS = ("in", "of")


@dataclass(eq=False)
class HeardName:
    """A name at a place in a hypothesis."""

    name: SpokenName
    class_name: str
    position: int
    start: int  # frames
    end: int
    region: str | None  # spoken beside it
    log_prior: float
    sizes: list[float]  # of its entries, as the call and the topic weigh them
    misfit: float = 0.0  # how much worse its phones fit the frames than any could
    shortfall: float | None = None  # and its spelling, than Whisper's own
    # In the cascade, what the smaller model made of it.
    earlier_misfit: float = 0.0
    earlier_belief: float = 0.0
    is_also_a_region: bool = False  # as "Washington" is

    @cached_property
    def in_region(self) -> int:
        """1 if it lies in the region spoken, -1 if not, 0 if there is no telling."""
        entries = self.name.entries
        if not self.region or not any(entry.region for entry in entries):
            return 0
        return 1 if any(lies_in(entry, self.region) for entry in entries) else -1

    @property
    def phones(self) -> tuple[str, ...]:
        """The name's likeliest pronunciation."""
        return self.name.pronunciations[0].phones

    @cached_property
    def fame(self) -> float:
        """How far its largest bearer is above a small city, as a logarithm."""
        meant = zip(self.name.entries, self.sizes, strict=True)
        largest = max(float(entry.population or 0) for entry, size in meant if size)
        # A place abroad, or a county, is less famous here than its size suggests.
        largest *= math.exp(2 * min(self.name.boost, 0.0))
        return math.log(max(1, largest / TUNED.famous_population))

    def evidence(self) -> dict[str, float]:
        """What it adds to the evidence of its hypothesis."""
        return {
            "names": 1,
            "prior": self.log_prior,
            "fame": self.fame,
            "misfit": self.misfit,
            "phones": len(self.phones),
            "in_region": self.in_region > 0,
            "out_of_region": self.in_region < 0,
            "earlier_misfit": self.earlier_misfit,
            "earlier_belief": self.earlier_belief,
        }


@dataclass(eq=False)
class Hypothesis:
    terms: Sequence[Term]
    frames: Sequence[tuple[int, int]]
    names: Sequence[HeardName]
    evidence: dict[str, float] = field(default_factory=dict)
    # For each term and for the ending: the language model's cost, and Whisper's doubt.
    surprises: Sequence[float] = ()
    shortfalls: Sequence[float] = ()
    probability: float = 0.0
    strays: Sequence[bool] = ()  # whether each term is a word that the domain lacks

    def __post_init__(self) -> None:
        self.sum_name_evidence()

    def sum_name_evidence(self) -> None:
        """Bring `evidence` up to date with the names."""
        each = [name.evidence() for name in self.names]
        for key in each[0] if each else ():
            self.evidence[key] = sum(own[key] for own in each)

    @property
    def text(self) -> str:
        """Its words, as they are spoken."""
        return " ".join(term.text for term in self.terms)

    @cached_property
    def sound(self) -> tuple[object, ...]:
        """The same for hypotheses that differ only in how their names are spelled."""
        phones = {name.position: name.phones for name in self.names}
        return tuple(phones.get(at, term.text) for at, term in enumerate(self.terms))

    @property
    def stray_shortfall(self) -> float:
        """Whisper's doubt outside the names."""
        named = {name.position for name in self.names}
        return sum(each for at, each in enumerate(self.shortfalls) if at not in named)

    @property
    def is_dictation(self) -> bool:
        """Is it letters and digits? Whisper has too many ways to write them."""
        members = [term for term in self.terms if term.kind is Kind.MEMBER]
        spelt = sum(
            len(term.text) == 1 or str(term.value).isdigit() for term in members
        )
        if spelt >= 2 and 3 * spelt >= 2 * len(self.terms):
            return True
        # "N as in Nancy" has only one letter, so both passes must have heard it.
        agreed = bool(self.evidence.get("agreed")) and not self.names
        return agreed and spelt > 0 and 2 * len(members) >= max(4, len(self.terms))

    def room_of(self, name: HeardName) -> slice:
        """The frames between the name's neighbours."""
        return self.room_between(range(name.position, name.position + 1))

    def room_between(self, terms: range) -> slice:
        """The frames between the neighbours of some terms."""
        start = self.frames[terms.start - 1][1] if terms.start else 0
        end = self.frames[terms.stop][0] if terms.stop < len(self.frames) else None
        return slice(start, end)


def misfit(name: SpokenName, posteriors: np.ndarray, loose: bool = False) -> float:
    """How much worse the name fits the frames than the best phones of all.

    If `loose`, it need only fit some stretch of them.
    """
    sounds = _sounds(name.pronunciations)
    relative = posteriors / posteriors.max(axis=1, keepdims=True)
    costs = ctc_costs(relative, sounds.phones, loose) + sounds.cost
    return float(-np.logaddexp.reduce(-costs))


@lru_cache(maxsize=4096)
def _sounds(pronunciations: tuple[Pronunciation, ...]) -> Sounds:
    return with_faint_endings(Sounds.of([pronunciations]))


@dataclass(eq=False)
class PathReader:
    """Turns the paths of one pass into hypotheses. Paths share most of their names."""

    domain: Domain
    names: Mapping[str, Names]
    posteriors: np.ndarray
    priors: Priors
    language: LanguageJudge
    _found: dict[Term, SpokenName | None] = field(default_factory=dict)
    _priors: dict[tuple[Term, str | None], Prior] = field(default_factory=dict)
    _misfits: dict[tuple[object, ...], float] = field(default_factory=dict)

    def read(self, second: Pass, paths: Sequence[Path]) -> list[Hypothesis]:
        """The distinct paths whose names all still exist, and are no regions."""
        found: dict[tuple[Term, ...], Hypothesis] = {}
        for path in sorted(paths):
            terms = tuple(second.terms(path))
            named = (term for term in terms if term.kind is Kind.NAME)
            if terms in found or not all(map(self._lookup, named)):
                continue
            if not any(self._is_its_region(*pair) for pair in pairwise(terms)):
                frames = [(step.start, step.end) for step in path.steps]
                cost = path.cost - _slot_cost(second, path)
                found[terms] = self._hypothesis(terms, frames, cost)
        return list(found.values())

    def with_name(
        self, hypothesis: Hypothesis, old: HeardName, spoken: str
    ) -> Hypothesis | None:
        """The hypothesis with another name in the place of `old`, if that is listed."""
        terms, at = list(hypothesis.terms), old.position
        terms[at] = terms[at]._replace(text=spoken)
        is_a_region = any(self._is_its_region(*pair) for pair in pairwise(terms))
        if not self._lookup(terms[at]) or is_a_region:
            return None
        swapped = self._hypothesis(
            terms, hypothesis.frames, hypothesis.evidence["path"]
        )
        swapped.evidence["path"] += swapped.evidence["misfit"]
        swapped.evidence["path"] -= hypothesis.evidence["misfit"]
        return swapped

    def _is_its_region(self, term: Term, following: Term) -> bool:
        """Whether a second name is the first one's region: "Buffalo New York"."""
        if not (term.kind is following.kind is Kind.NAME):
            return False
        regions = self.domain.classes[str(term.class_name)].regions
        region = self.domain.word_classes.get(regions or "", {}).get(following.text)
        name = self._lookup(term)
        return bool(name and any(lies_in(entry, region) for entry in name.entries))

    def _hypothesis(
        self, terms: Sequence[Term], frames: Sequence[tuple[int, int]], cost: float
    ) -> Hypothesis:
        places = [at for at, term in enumerate(terms) if term.kind is Kind.NAME]
        language = self.language.judge(terms)
        evidence = {"path": cost, **language.evidence}
        hypothesis = Hypothesis(terms, frames, [], evidence, language.surprises)
        hypothesis.strays = language.strays
        hypothesis.names = [self._heard(hypothesis, at) for at in places]
        hypothesis.sum_name_evidence()
        return hypothesis

    def _heard(self, hypothesis: Hypothesis, at: int) -> HeardName:
        term = hypothesis.terms[at]
        name, class_name = self._lookup(term), str(term.class_name)
        assert name
        region_class = self.domain.classes[class_name].regions
        region = _region_beside(hypothesis.terms, at, region_class)
        if (term, region) not in self._priors:
            names = self.names[class_name]
            self._priors[term, region] = self.priors.of(name, names, region)
        prior = self._priors[term, region]
        heard = HeardName(name, class_name, at, *hypothesis.frames[at], region, *prior)
        regions = self.domain.word_classes.get(region_class or "", {})
        heard.is_also_a_region = term.text in regions
        room = hypothesis.room_of(heard)
        key = term, room.start, room.stop
        if key not in self._misfits:
            self._misfits[key] = misfit(name, self.posteriors[room])
        heard.misfit = self._misfits[key]
        return heard

    def _lookup(self, term: Term) -> SpokenName | None:
        if term not in self._found:
            self._found[term] = self.names[str(term.class_name)].lookup(term.text)
        return self._found[term]


def _slot_cost(second: Pass, path: Path) -> float:
    """What a path's names paid within their shortlists. Their own priors replace it."""
    graph, words = second.graph, (step.word for step in path.steps)
    return sum(graph.slot_costs[w] for w in words if graph.terms[w].kind is Kind.NAME)


def _region_beside(
    terms: Sequence[Term], at: int, region_class: str | None
) -> str | None:
    """The region right after a name, or right before the only one."""
    following = terms[at + 1 : at + 3]
    beside = [term for term in following if term.text not in _LINKING_WORDS][:1]
    if sum(term.kind is Kind.NAME for term in terms) == 1:
        beside += terms[:at][-1:]
    for term in beside:
        if term.kind is Kind.MEMBER and term.class_name == region_class:
            return term.value
    return None
