"""Typed search as a noisy channel.

An entry's prior times the chance of the text is set against "no such name".
"""

import math
import re
from collections import defaultdict

from lexicon_db.names.amounts import UNITS
from lexicon_db.names.nearness import NEARLY_LISTED, OTHER_NUMBER, needs_exactness
from lexicon_db.names.said_numbers import contradicts
from lexicon_db.names.spoken import spoken_form
from lexicon_db.names.styles import DEFAULT_STYLE, typed_forms
from lexicon_db.places.regions import state_code
from lexicon_db.records import Entry, Match
from lexicon_db.search.neighbours import Candidates
from lexicon_db.sounds.dictionary import dictionary
from lexicon_db.store.database import Database
from lexicon_db.store.reading import ENTRY_COLUMNS, as_entry, style_of
from lexicon_db.store.rows import MAX_NAME_LENGTH

_UNKNOWN_POPULATION = 100
_POPULATION_POWER = 0.6
_MOST_REGION_WORDS = 4
_MOST_BOOST = 50.0
_FAINT = 0.01  # a match this weak is chance
_USUAL_SOUND = 0.5  # the least weight at which a person's name is found by ear

# Costs are negative log probabilities.
_NONE = 3.0  # the text is no name of the list
_NONE_PER_LETTER = 2.2  # and these are its letters
_NONE_PER_WORD = 10.0  # or, more cheaply, its dictionary words
_NONE_YET_LISTED = 3.5  # though it spells one exactly: Why, Arizona
_OTHER_REGION = 5.0  # the text is a name from outside the region given

_BEFORE_A_NUMBER = re.compile(
    r"(.*?\S)\s+(?:\.?[0-9]|(?:zero|point|half|one|two|three|four|five|six|seven"
    r"|eight|nine|ten|eleven|twelve|\w+teen|twenty|thirty|forty|fifty|\w+ty)\b)",
    re.IGNORECASE,
)
_AFTER_A_DOSE = re.compile(
    rf"[0-9.]+ ?(?:{'|'.join(UNITS)}|\w*grams?) (?:of )?(\D+)$", re.IGNORECASE
)
_IN_REGION = "(?2 is null or region = ?2 collate nocase)"


class SearchIndex:
    """One class of a lexicon. A region's names are loaded when first searched."""

    def __init__(self, database: Database, class_name: str) -> None:
        self._database, self._class_name = database, class_name
        self._style = style_of(database, class_name)
        regions = database.rows(
            "select distinct region from entries where class = ?", [class_name]
        )
        self._regions = {region.lower(): region for (region,) in regions if region}
        self._candidates: dict[str | None, Candidates] = {}
        self._prior_sums: dict[str | None, float] = {}

    def search(self, text: str, region: str | None) -> list[Match]:
        """The entries that `text` may mean, best first."""
        if len(text) > 2 * MAX_NAME_LENGTH or (
            region and region.lower() not in self._regions
        ):
            return []
        within = self._regions[region.lower()] if region else None
        readings = [(text, within, 1.0)]
        for name, written in self._with_trailing_region(text):
            if within in (None, written):
                readings.append(
                    (name, written, 1.0 if within else 1 / len(self._regions))
                )

        weights: dict[Entry, float] = defaultdict(float)
        none = 0.0
        spelled_out: set[Entry] = set()
        for name, within, share in readings:
            if spoken_form(name):
                spoken, costs = self._costs(name, within)
                none += share * self._none_of_these(
                    spoken, within, is_listed=0 in costs.values()
                )
                for entry, (weight, cost) in self._weigh(costs, within).items():
                    weights[entry] += share * weight
                    if not cost:
                        spelled_out.add(entry)
        total = none + sum(weights.values())
        ranked = sorted(weights, key=lambda entry: (-weights[entry], entry.id))
        if not ranked or ranked[0] not in spelled_out:
            # "Lorazepam 5 mg" is sooner another dose than a slip for Clonazepam 5 mg.
            in_other_doses = self._with_other_numbers(text, region, bool(ranked))
            if in_other_doses or not ranked:
                return in_other_doses
        if ranked[0] not in spelled_out and needs_exactness(ranked[0], self._style):
            total = max(total, (total - none) / NEARLY_LISTED)
        return [Match(entry, weights[entry] / total) for entry in ranked]

    def _costs(self, text: str, region: str | None) -> tuple[str, dict[str, float]]:
        """The spoken form of a text, and the cost of each listed form near it."""
        candidates = self._candidates_in(region)
        ways = typed_forms(text, self._style)
        spoken = next((way for way in ways if way in candidates), ways[0])
        costs = candidates.costs(spoken, text)
        is_exact = 0 in costs.values()
        has_digits = any(map(str.isdigit, text))
        if is_exact and (has_digits or self._style != DEFAULT_STYLE):
            # One letter is all that parts Jon from Jan, so it is not taken for a slip.
            return spoken, {form: cost for form, cost in costs.items() if not cost}
        if self._style == "person":
            costs = candidates.with_other_endings(spoken) | costs
        if has_digits:
            costs = {
                form: cost
                for form, cost in costs.items()
                if not contradicts(spoken, form)
            }
        return spoken, costs

    def _with_other_numbers(
        self, text: str, region: str | None, has_a_rival: bool
    ) -> list[Match]:
        """The entries that the words beside a number mean, when none has the number.

        Only words that are listed just so outdo a name that is near the whole text.
        """
        if has_a_rival and self._style != DEFAULT_STYLE:
            return []
        if not (words := _AFTER_A_DOSE.match(text) or _BEFORE_A_NUMBER.match(text)):
            return []
        if has_a_rival and spoken_form(words[1]) not in self._candidates_in(region):
            return []
        matches = [
            Match(match.entry, OTHER_NUMBER * match.confidence)
            for match in self.search(words[1], region)
            if any(map(str.isdigit, match.entry.name))
        ]
        # It may be other words that differ: "warfarin 5 mg tablets".
        fits = [match for match in matches if _has_numbers_of(text, match.entry)]
        if sum(match.confidence for match in fits) <= _FAINT:
            return matches
        scale = sum(m.confidence for m in matches) / sum(m.confidence for m in fits)
        return [Match(match.entry, match.confidence * scale) for match in fits]

    def _with_trailing_region(self, text: str) -> list[tuple[str, str]]:
        words = text.replace(",", ", ").split()
        readings = []
        for cut in range(max(1, len(words) - _MOST_REGION_WORDS), len(words)):
            tail = " ".join(words[cut:]).strip(".,?! ").lower()
            if region := self._regions.get(tail) or self._regions.get(
                (state_code(tail) or "").lower()
            ):
                readings.append((" ".join(words[:cut]), region))
        return readings

    def _weigh(
        self, costs: dict[str, float], region: str | None
    ) -> dict[Entry, tuple[float, float]]:
        """Each entry's weight by its best form, and the cost of that form."""
        rows = self._database.rows(
            f"""select n.spoken, n.share, b.boost, {ENTRY_COLUMNS}
            from names n cross join entries e on e.id = n.entry
            left join boosts b on b.class = n.class and b.spoken = n.spoken
            where n.class = ?1 and {_IN_REGION}
            and n.spoken in ({", ".join("?" * len(costs))})""",
            [self._class_name, region, *costs],
        )
        weights: dict[Entry, tuple[float, float]] = {}
        for spoken, share, boost, *columns in rows:
            entry = as_entry(columns)
            chance = math.exp(min(boost or 0.0, _MOST_BOOST) - costs[spoken])
            prior = (share or 1.0) * _prior(entry.population) / self._prior_sum(region)
            found = chance * prior, costs[spoken]
            weights[entry] = max(weights.get(entry, found), found)
        return weights

    def _none_of_these(self, spoken: str, region: str | None, is_listed: bool) -> float:
        cost = _NONE
        for word in spoken.split():
            by_letters = _NONE_PER_LETTER * (len(word) + 1)
            cost += (
                min(by_letters, _NONE_PER_WORD) if word in dictionary() else by_letters
            )
        if is_listed:
            return math.exp(-min(cost, 700) - _NONE_YET_LISTED)
        namesakes = self._database.rows(
            "select population from entries where class = ? and letters = ?",
            [self._class_name, spoken.replace(" ", "")],
        )
        elsewhere = sum(
            _prior(population) / self._prior_sum(None) for (population,) in namesakes
        )
        return math.exp(-min(cost, 700)) + math.exp(-_OTHER_REGION) * elsewhere

    def _candidates_in(self, region: str | None) -> Candidates:
        if region not in self._candidates:
            forms = self._database.rows(
                """select spoken, sounds from forms
                where class = ?1 and (?2 is null or spoken in (
                    select spoken from entries e cross join names n on n.entry = e.id
                    where e.class = ?1 and region = ?2 collate nocase))""",
                [self._class_name, region],
            )
            self._candidates[region] = Candidates(
                {spoken: self._usual_sounds(sounds) for spoken, sounds in forms}
            )
        return self._candidates[region]

    def _usual_sounds(self, packed: str) -> list[str]:
        if self._style != "person":
            return [packed[: packed.index("=")]]
        ways = (way.split("=") for way in packed.split(","))
        return [phones for phones, weight in ways if float(weight) >= _USUAL_SOUND]

    def _prior_sum(self, region: str | None) -> float:
        if region not in self._prior_sums:
            sql = f"""select population, count(*) from entries
                where class = ?1 and {_IN_REGION} group by 1"""
            counts = self._database.rows(sql, [self._class_name, region])
            self._prior_sums[region] = (
                sum(_prior(population) * count for population, count in counts) or 1.0
            )
        return self._prior_sums[region]


def _has_numbers_of(text: str, entry: Entry) -> bool:
    """Said aloud, the numbers of "Humulin 70/30 100 IU" run together."""
    begins_so = entry.name.lower().startswith(f"{text.lower()} ")
    return begins_so or not contradicts(spoken_form(text), spoken_form(entry.name))


def _prior(population: int | None) -> float:
    return float(((population or 0) + _UNKNOWN_POPULATION) ** _POPULATION_POWER)
