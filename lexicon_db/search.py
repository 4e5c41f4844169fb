"""Typed search: candidates by spelling and by sound, ranked by a noisy channel against "none of these"."""

import math
from bisect import bisect_left
from collections import defaultdict

from rapidfuzz import process
from rapidfuzz.distance import OSA

from lexicon_db.database import Database
from lexicon_db.dictionary import dictionary
from lexicon_db.phones import PHONE_IDS
from lexicon_db.pronunciation import pronounce
from lexicon_db.reading import ENTRY_COLUMNS
from lexicon_db.records import Entry, Match
from lexicon_db.regions import state_code
from lexicon_db.rows import MAX_NAME_LENGTH
from lexicon_db.slips import slip_cost
from lexicon_db.spoken import spoken_form

_CANDIDATES = 25
_UNKNOWN_POPULATION = 100
_POPULATION_POWER = 0.6

# Costs are negative log probabilities.
_SOUND_ALIKE = 6.5  # spelling a name by ear
_PER_SOUND = 3.5  # and for each phone that then differs
_WORDS_LEFT_OFF = 6.0  # "Hilton Head" for Hilton Head Island
_NONE = 3.0  # the text is no name of the list
_NONE_PER_LETTER = 2.2  # and these are its letters
_NONE_PER_WORD = 10.0  # or, more cheaply, its dictionary words
_OTHER_REGION = 2.0  # it is a name from outside the region given

_SOUND_CLASSES = {"AO": "AA", "IH": "AH", "EH": "AH", "Z": "S", "NG": "N"}
_SOUND_CODES = {phone: chr(64 + PHONE_IDS[_SOUND_CLASSES.get(phone, phone)]) for phone in PHONE_IDS}


class _Strings:
    """A key for each name, sorted by length so that a query meets only keys of about its own."""

    def __init__(self, keys: dict[str, str]) -> None:
        self._names = sorted(keys, key=lambda name: len(keys[name]))
        self._keys = [keys[name] for name in self._names]

    def near(self, query: str, most_edits: int) -> dict[str, int]:
        low, high = (
            bisect_left(self._keys, len(query) + step, key=len) for step in (-most_edits, most_edits + 1)
        )
        found = process.extract(
            query, self._keys[low:high], scorer=OSA.distance, score_cutoff=most_edits, limit=_CANDIDATES
        )
        return {self._names[low + place]: int(edits) for _, edits, place in found}


class _Scope:
    """The names of one region, or of all."""

    def __init__(self, sounds: dict[str, str], mass: float) -> None:
        self.sorted_names = sorted(sounds)
        self.spellings = _Strings({spoken: spoken.replace(" ", "") for spoken in sounds})
        self.sounds = _Strings(sounds)
        self.mass = mass  # the sum of its entries' prior weights


class SearchIndex:
    """One class of a lexicon, as it stood when this was made."""

    def __init__(self, database: Database, class_name: str) -> None:
        self._database, self._class_name = database, class_name
        regions = database.rows(
            "select distinct region from entries where class = ? and region not null", [class_name]
        )
        self._regions = {region.lower(): region for (region,) in regions}
        self._scopes: dict[str | None, _Scope] = {}
        self._masses: dict[str | None, float] = {}

    def search(self, text: str, region: str | None) -> list[Match]:
        if len(text) > 2 * MAX_NAME_LENGTH or (region and region.lower() not in self._regions):
            return []
        readings = [(text, region)] if region else [(text, None), *self._with_trailing_region(text)]
        readings = [(name, within) for name, within in readings if spoken_form(name)]
        weights: dict[Entry, float] = defaultdict(float)
        none = 0.0
        for name, within in readings:
            # Where the region is read from the text, it is one choice among many.
            share = 1 / len(self._regions) if within and not region else 1.0
            none += share * self._none_of_these(name, within)
            for entry, weight in self._weigh(name, within).items():
                weights[entry] += share * weight
        total = none + sum(weights.values())
        ranked = sorted(weights, key=lambda entry: (-weights[entry], entry.id))
        return [Match(entry, weights[entry] / total) for entry in ranked if weights[entry] > 0]

    def _with_trailing_region(self, text: str) -> list[tuple[str, str]]:
        words = text.replace(",", ", ").split()
        readings = []
        for cut in range(max(1, len(words) - 4), len(words)):
            tail = " ".join(words[cut:]).strip(".,?! ")
            if region := self._regions.get(tail.lower()) or self._regions.get(
                (state_code(tail) or "").lower()
            ):
                readings.append((" ".join(words[:cut]), region))
        return readings

    def _weigh(self, text: str, region: str | None) -> dict[Entry, float]:
        """For each candidate entry, its prior times the chance that it would be typed like this."""
        scope = self._scope(region)
        costs = _channel_costs(text, scope)
        rows = self._database.rows(
            f"""select n.spoken, b.boost, {ENTRY_COLUMNS} from names n cross join entries e on e.id = n.entry
            left join boosts b on b.class = n.class and b.spoken = n.spoken
            where n.class = ?1 and (?2 is null or e.region = ?2 collate nocase)
            and n.spoken in ({", ".join("?" * len(costs))})""",
            [self._class_name, region, *costs],
        )
        weights: dict[Entry, float] = {}
        for spoken, boost, *columns in rows:
            entry = Entry(*columns)
            weight = _prior(entry.population) / scope.mass * math.exp(min(boost or 0.0, 50) - costs[spoken])
            weights[entry] = max(weights.get(entry, 0.0), weight)
        return weights

    def _none_of_these(self, text: str, region: str | None) -> float:
        cost = _NONE
        for word in spoken_form(text).split():
            by_letters = _NONE_PER_LETTER * (len(word) + 1)
            cost += min(by_letters, _NONE_PER_WORD) if word in dictionary() else by_letters
        elsewhere = 0.0
        if region:
            rows = self._database.rows(
                "select population from entries where class = ? and letters = ? and region != ? collate nocase",
                [self._class_name, spoken_form(text).replace(" ", ""), region],
            )
            elsewhere = sum(_prior(population) for (population,) in rows) / self._mass(None)
        return math.exp(-min(cost, 700)) + math.exp(-_NONE - _OTHER_REGION) * elsewhere

    def _scope(self, region: str | None) -> _Scope:
        region = region and region.lower()
        if region not in self._scopes:
            within = """and spoken in (select spoken from entries e cross join names n on n.entry = e.id
                where e.class = ?1 and region = ?2 collate nocase)"""
            forms = self._database.rows(
                f"select spoken, substr(sounds, 1, instr(sounds, '=') - 1) from forms where class = ?1 {within if region else ''}",
                [self._class_name, region] if region else [self._class_name],
            )
            sounds = {spoken: _sound_key(phones.split()) for spoken, phones in forms}
            self._scopes[region] = _Scope(sounds, self._mass(region))
        return self._scopes[region]

    def _mass(self, region: str | None) -> float:
        if region not in self._masses:
            rows = self._database.rows(
                "select population, count(*) from entries where class = ?1 and (?2 is null or region = ?2 collate nocase) group by 1",
                [self._class_name, region],
            )
            self._masses[region] = sum(_prior(population) * count for population, count in rows) or 1.0
        return self._masses[region]


def _channel_costs(text: str, scope: _Scope) -> dict[str, float]:
    spoken = spoken_form(text)
    letters = spoken.replace(" ", "")
    by_ear: dict[str, float] = {}
    for said in pronounce(text, 2):
        key = _sound_key(said.phones)
        for name, edits in scope.sounds.near(key, min(2, len(key) // 4)).items():
            by_ear.setdefault(name, _SOUND_ALIKE + _PER_SOUND * edits - math.log(said.weight))
    names = [*scope.spellings.near(letters, min(3, 1 + len(letters) // 4)), *by_ear]
    costs = {
        name: min(slip_cost(name.replace(" ", ""), letters), by_ear.get(name, math.inf)) for name in names
    }
    low, high = (bisect_left(scope.sorted_names, spoken + end) for end in " !")
    for name in scope.sorted_names[low:high][:500]:
        costs[name] = min(costs.get(name, math.inf), _WORDS_LEFT_OFF * (name.count(" ") - spoken.count(" ")))
    return costs


def _sound_key(phones: list[str] | tuple[str, ...]) -> str:
    return "".join([_SOUND_CODES[phone] for phone in phones])


def _prior(population: int | None) -> float:
    return float(((population or 0) + _UNKNOWN_POPULATION) ** _POPULATION_POWER)
