"""How likely each entry is before anything is heard, given what the call is about."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lexicon_db import Entry, SpokenName
from recognizer.search.class_names import Names
from recognizer.search.index import entry_weight
from recognizer.settings import TUNED

# The share of a topic's mentions that each entry gets, by its name and region.
TopicShares = Mapping[tuple[str, str], float]


def topic_key(name: str, region: str | None) -> tuple[str, str]:
    """How a `TopicShares` knows an entry."""
    return name.casefold(), (region or "").casefold()


class Prior(NamedTuple):
    log_prior: float  # of a name, among all the names of its class
    sizes: list[float]  # of its entries: how they divide it


@dataclass(frozen=True)
class Priors:
    """What the call so far, and the topic of this utterance, say about entries."""

    regions: Sequence[str] = ()
    named: Sequence[Entry] = ()
    topics: Mapping[str, float] = field(default_factory=dict)  # their probabilities
    shares: Mapping[tuple[str, str], TopicShares] = field(default_factory=dict)

    def of(self, name: SpokenName, names: Names, region: str | None) -> Prior:
        """`region` was said beside the name. It rules out the entries elsewhere."""
        entries, exponent = name.entries, names.settings.population_exponent
        weights = np.array([entry_weight(entry, exponent) for entry in entries])
        usual = weights / math.exp(names.log_total)
        gains = np.array(
            [
                name.share(entry) * self._call_gain(entry) * self._topic_gain(entry, p)
                for entry, p in zip(entries, usual, strict=True)
            ]
        )
        there = [lies_in(entry, region) for entry in entries]
        if any(there):
            gains *= there
        # Between namesakes size counts in full: people ask about the big Portland.
        sizes = gains * [entry_weight(entry, 1.0) for entry in entries]
        log_prior = math.log(gains @ usual) + name.boost
        is_bare = not any(entry.population or entry.region for entry in entries)
        if names.have_sizes and is_bare:
            # It is no hamlet: someone added it because callers will say it.
            log_prior += TUNED.added_name_gain
        return Prior(log_prior, sizes.tolist())

    def _call_gain(self, entry: Entry) -> float:
        if any(entry.id == named.id for named in self.named):
            return TUNED.named_gain
        return TUNED.earlier_region_gain if entry.region in self.regions else 1.0

    def _topic_gain(self, entry: Entry, usual: float) -> float:
        """A topic's own shares are mixed with the usual ones, so none falls to 0."""
        gain = 1.0
        for topic, probability in self.topics.items():
            if shares := self.shares.get((entry.class_name, topic)):
                own = shares.get(topic_key(entry.name, entry.region), 0.0)
                gain += probability * TUNED.topic_share * (own / usual - 1)
        return gain


def lies_in(entry: Entry, region: str | None) -> bool:
    """Is `region` given, and the entry's own?"""
    return bool(
        region and entry.region and entry.region.casefold() == region.casefold()
    )
