"""A class's names as they stand: the tree on disk, later edits, and any extras."""

import hashlib
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from lexicon_db import Entry, InputError, Lexicon, SpokenName, pronounce, spoken_form
from lexicon_db.home import cached
from lexicon_db.names.nearness import needs_exactness
from lexicon_db.places.heard_places import with_atlas
from recognizer.decoding.passes import Slot, with_faint_endings
from recognizer.graph.grammar import Kind
from recognizer.graph.tree import Sounds
from recognizer.search.index import NameIndex
from recognizer.search.phone_graph import PhoneGraph
from recognizer.search.tree_search import search
from recognizer.settings import Settings

MAX_EXTRA_NAMES = 20_000
_INDEX_VERSION = 2
_SAMPLE = 60  # names that show what kind of list a class is
_EXTRA_POPULATION = 1_000_000  # a name that the context supplies is a likely one
_EXTRA_BOOST = 3.0  # and so is a listed one that it supplies


@dataclass(frozen=True, eq=False)
class Shortlist:
    """Names to put in a slot. `prior_cost` includes any boost for a region."""

    spoken: Sequence[str]
    sounds: Sounds
    prior_cost: np.ndarray

    @classmethod
    def whole(cls, index: NameIndex) -> "Shortlist":
        """Every name of an index."""
        return cls(index.spoken(np.arange(len(index))), index.sounds, index.prior_cost)

    @classmethod
    def joined(cls, lists: Sequence["Shortlist"]) -> "Shortlist":
        """The names of several lists, one list after another."""
        firsts = np.cumsum([0, *(len(part.spoken) for part in lists)])
        sounds = [
            p.sounds._replace(owner=p.sounds.owner + n)
            for p, n in zip(lists, firsts, strict=False)
        ]
        return cls(
            [spoken for part in lists for spoken in part.spoken],
            Sounds(*map(np.concatenate, zip(Sounds.of([]), *sounds, strict=True))),
            np.concatenate([[], *(part.prior_cost for part in lists)]),
        )

    def as_slot(self, class_name: str, entry_cost: float = 0.0) -> Slot:
        """For the decoder, with priors that are scaled to add up to 1."""
        total = np.logaddexp.reduce(-self.prior_cost) if len(self.spoken) else 0
        costs = self.prior_cost + total + entry_cost
        sounds = with_faint_endings(self.sounds)
        return Slot(class_name, Kind.NAME, self.spoken, sounds, costs)

    def take(self, places: Sequence[int]) -> "Shortlist":
        """The names at some places in the list, in that order."""
        renumbered = np.full(len(self.spoken), -1, np.int32)
        renumbered[list(places)] = np.arange(len(places))
        sounds = self.sounds._replace(owner=renumbered[self.sounds.owner])
        spoken = [self.spoken[place] for place in places]
        return Shortlist(
            spoken, sounds.take(sounds.owner >= 0), self.prior_cost[list(places)]
        )


@dataclass(frozen=True, eq=False)
class Names:
    class_name: str
    lexicon: Lexicon
    settings: Settings
    index: NameIndex
    frequent: Shortlist
    log_total: float  # of all the names' weights
    changed: Mapping[str, SpokenName] = field(default_factory=dict)  # overrule `index`
    changed_index: NameIndex | None = None
    are_compound: bool = False  # people, junctions or doses: long, and partly words
    have_sizes: bool = False  # as towns do, and most other lists do not

    @classmethod
    def load(
        cls, lexicon: Lexicon, class_name: str, frequent: int, settings: Settings
    ) -> "Names":
        """A class's names, of which the `frequent` largest go in the first pass."""
        lexicon = with_atlas(lexicon, class_name)
        exponent = settings.population_exponent
        index = _stored_index(lexicon, class_name, exponent)
        largest = (
            n
            for n in lexicon.most_populous(class_name, frequent)
            if n.spoken not in settings.never_frequent
        )
        commonest = Shortlist.whole(
            index if settings.one_pass else NameIndex.of(largest, exponent)
        )
        log_total = float(np.log(np.exp(-index.prior_cost).sum() + 10))
        names = cls(class_name, lexicon, settings, index, commonest, log_total)
        names = replace(
            names,
            are_compound=_are_compound(lexicon, class_name),
            have_sizes=_have_sizes(lexicon, class_name),
        )
        return names._changing(lexicon.edited_names(class_name))

    def with_extras(self, written: Collection[str]) -> "Names":
        """These names and some more. One that is already listed becomes likelier."""
        if len(written) > MAX_EXTRA_NAMES:
            raise InputError(
                f"{len(written):,} extra names are more than the limit of "
                f"{MAX_EXTRA_NAMES:,}"
            )
        extras = []
        for number, text in enumerate(written, start=1):
            if spoken := spoken_form(text):
                known = self.lookup(spoken)
                entry = Entry(
                    -number, self.class_name, text, population=_EXTRA_POPULATION
                )
                extras.append(
                    replace(known, boost=known.boost + _EXTRA_BOOST)
                    if known
                    else SpokenName(spoken, text, pronounce(text), (entry,))
                )
        return self._changing(extras)

    def without(self, rejected: Collection[Entry]) -> "Names":
        """These names, less some entries."""
        ids = {entry.id for entry in rejected}
        return self._changing(
            replace(
                name,
                entries=tuple(entry for entry in name.entries if entry.id not in ids),
            )
            for name in self._names_of(rejected)
        )

    def only(self, entries: Collection[Entry]) -> "Names":
        """Some entries, and no other names."""
        ids = {entry.id for entry in entries}
        kept = [
            replace(n, entries=tuple(e for e in n.entries if e.id in ids))
            for n in self._names_of(entries)
        ]
        nothing = NameIndex.of([], 0)
        return replace(
            self, index=nothing, frequent=Shortlist.whole(nothing), changed={}
        )._changing(kept)

    def lookup(self, spoken: str) -> SpokenName | None:
        """The name with this spoken form, if any entry still has it."""
        name = self.changed.get(spoken) or self.lexicon.spoken_name(
            spoken, self.class_name
        )
        return name if name and name.entries else None

    def shortlist(
        self, graph: PhoneGraph, regions: Sequence[str], size: int
    ) -> Shortlist:
        """The `size` names that best fit a phone graph. `regions` get a boost."""
        parts, ranked = [], []
        for index in (
            (self.index, self.changed_index) if self.changed_index else (self.index,)
        ):
            names, costs, priors = search(index, graph, regions, size, self.settings)
            parts.append(Shortlist(index.spoken(names), index.sounds_of(names), priors))
            overruled = [
                index is self.index and spoken in self.changed
                for spoken in parts[-1].spoken
            ]
            ranked.append(np.where(overruled, np.inf, costs))
        if len(parts) == 1 and not self.changed:
            return parts[0]
        costs = np.concatenate(ranked)
        best = np.argsort(costs)[: min(size, np.isfinite(costs).sum())]
        return Shortlist.joined(parts).take(best.tolist())

    def _names_of(self, entries: Collection[Entry]) -> list[SpokenName]:
        """Every form that the entries answer to."""
        forms = set()
        for entry in entries:
            if entry.class_name == self.class_name:
                forms.add(spoken_form(entry.name))
                forms.update(name.spoken for name in self.lexicon.forms_of(entry))
        return [name for spoken in sorted(forms) if (name := self.lookup(spoken))]

    def _changing(self, names: Iterable[SpokenName]) -> "Names":
        if not (fresh := {name.spoken: name for name in names}):
            return self
        changed = {**self.changed, **fresh}
        return replace(
            self,
            changed=changed,
            changed_index=NameIndex.of(
                changed.values(), self.settings.population_exponent
            ),
        )


def _have_sizes(lexicon: Lexicon, class_name: str) -> bool:
    largest = lexicon.most_populous(class_name, 1)
    return any(entry.population for name in largest for entry in name.entries)


def _are_compound(lexicon: Lexicon, class_name: str) -> bool:
    """Judged by the class's style, or by how many of its first names have numbers."""
    style = lexicon.style(class_name)
    first = lexicon.most_populous(class_name, _SAMPLE)
    exact = sum(needs_exactness(name.entries[0], style) for name in first)
    return 3 * exact > len(first)


def _stored_index(lexicon: Lexicon, class_name: str, exponent: float) -> NameIndex:
    """Built once for each import. The tree of an earlier import is deleted."""
    owner, state = (
        hashlib.sha256(repr(key).encode()).hexdigest()[:12]
        for key in (
            (str(lexicon.path), class_name, exponent),
            (lexicon.snapshot, _INDEX_VERSION),
        )
    )

    def build(folder: Path) -> None:
        NameIndex.of(lexicon.spoken_names(class_name), exponent).save(folder)
        for outdated in folder.parent.glob(f"names-{owner}-*"):
            shutil.rmtree(outdated, ignore_errors=True)

    return NameIndex.load(cached(f"names-{owner}-{state}", build))
