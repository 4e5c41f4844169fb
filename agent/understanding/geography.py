"""The list of US towns, and the rest of the map: landmarks, areas, places abroad."""

import re
from dataclasses import replace
from functools import lru_cache

from agent.understanding.english_words import commonness, is_ordinary
from agent.understanding.heard import Name, Phrase
from agent.understanding.name_lists import WELL_KNOWN, Listing, NameList, scaled
from agent.understanding.people_list import People
from agent.understanding.street_list import Streets
from agent.understanding.tokenizer import Token
from lexicon_db import Entry, Lexicon, Match
from lexicon_db.names.spoken import spoken_form
from lexicon_db.places.atlas import Atlas, atlas_for, entries_of
from lexicon_db.places.countries import country_name
from lexicon_db.places.features import NOT_FAMOUS, Feature
from lexicon_db.places.heard_places import is_area
from lexicon_db.places.regions import STATES

_SURE = 0.99
_UNSURE = 0.6  # a small town abroad, named without its country, is confirmed
_IN_AREA = 0.05  # an area's main towns are examples, and no guesses
_RIVAL_SHARE = 0.49  # of a name that may be a US town or a city abroad

_LANDMARK_SIZE = 200_000  # landmarks and areas are as well known as such a city
_ABROAD_DISCOUNT = 10  # and a city abroad as one a tenth of its size
_NOTABLE_CITY = 100_000
_RIVAL_RATIO = 60  # a notable city this many times a US town's size rivals it
_DOMINANT_COUNTY = 3  # times the size of the next of its name
_SHORT_WORD = 3  # in letters
_LONGEST_JOINED = 4  # in phrases

# Only in capitals and after a comma: "London, ON", but not "London on Friday".
_PROVINCE_CODES = {
    "AB": "Alberta",
    "MB": "Manitoba",
    "NB": "New Brunswick",
    "NS": "Nova Scotia",
    "ON": "Ontario",
    "SK": "Saskatchewan",
}
GENERIC_WORDS = frozenset(
    """bay beach canyon cape county creek falls forest fort harbor heights hills island
    junction lake mount mountain mountains national new park port river springs
    valley world""".split()
)


# Every span of a turn is looked up several times over.
_spoken = lru_cache(1024)(spoken_form)


def name_list(lexicon: Lexicon, class_name: str) -> NameList:
    """The class's names, with the atlas if it holds the built-in US places."""
    if atlas := atlas_for(lexicon, class_name):
        return Geography(lexicon, class_name, atlas)
    if lexicon.style(class_name) == "person":
        return People(lexicon, class_name)
    if lexicon.style(class_name) == "street":
        return Streets(lexicon, class_name)
    return NameList(lexicon, class_name)


def within(text: str, area: Name, lexicon: Lexicon) -> Name | None:
    """The town called `text` in an area, such as Nice in France, if there is one."""
    places = name_list(lexicon, area.class_name)
    return places.within(text, area) if isinstance(places, Geography) else None


class Geography(NameList):
    """Decides between a US town and whatever else bears its name."""

    longest_name = 7
    whole_names_only = False

    def __init__(self, lexicon: Lexicon, class_name: str, atlas: Atlas) -> None:
        super().__init__(lexicon, class_name)
        self._atlas = atlas

    def listing(self, text: str) -> Listing | None:
        """What `text` spells among the towns and the rest of the map, or None."""
        if self._with_its_country(text):
            return Listing(_LANDMARK_SIZE, frozenset())
        if "," in text or text.isdigit():
            return None
        towns, features = self._towns(text), self._features(text)
        if len(text) <= _SHORT_WORD or _is_everyday(text.lower()):
            # Ho, Man and Deal are towns abroad, but hardly without their countries.
            features = [each for each in features if _size(each) >= WELL_KNOWN]
        if not (towns or features):
            return None
        sizes = [town.population or 0 for town in towns] + list(map(_size, features))
        regions = {town.region for town in towns} | {each.region for each in features}
        return Listing(max(sizes), frozenset(regions))

    def name(self, text: str, region: str | None) -> Name:
        """The town, landmark, area or city abroad that typed `text` may mean."""
        feature = self._meant(text, region)
        if feature is None:
            return self._with_rival(super().name(text, region))
        name = self._named(feature, text)
        if feature.fame == NOT_FAMOUS and text.upper() in STATES:
            return scaled(name, _UNSURE)  # "SD" may be South Dakota
        if _is_obscure(feature) and not (region or self._with_its_country(text)):
            # It may as well be a slip for a US town, or one that the list lacks.
            at_home = super().name(text, None)
            return at_home if at_home.confidence >= _UNSURE else scaled(name, _UNSURE)
        return name

    def as_heard(self, name: Name) -> Name:
        """A name that the recognizer found, read against the rest of the map."""
        feature = self._meant(name.text, name.region)
        if feature is None:
            towns = tuple(match for match in name.matches if not is_area(match.entry))
            return self._with_rival(replace(name, matches=towns))
        meant = self._named(feature, name.text)
        if meant.area:
            return replace(meant, clip=name.clip)
        meant = scaled(meant, name.confidence)
        others = [
            match
            for match in name.matches
            if match.entry.name != name.matches[0].entry.name
            and not is_area(match.entry)
        ]
        return replace(meant, matches=(*meant.matches, *others), clip=name.clip)

    def joined(self, phrases: list[Phrase], text: str) -> list[Phrase]:
        """Mend "Lake" in Michigan, and "Paris" in Texas followed by "France"."""
        phrases, at = list(phrases), 0
        while at < len(phrases):
            for end in range(min(at + _LONGEST_JOINED, len(phrases)), at + 1, -1):
                parts = phrases[at:end]
                if name := self._one_name(parts):
                    phrases[at:end] = [
                        replace(
                            parts[0],
                            text=text[parts[0].start : parts[-1].end].lower(),
                            end=parts[-1].end,
                            kind=self.class_name,
                            value=None,
                            name=name,
                        )
                    ]
                    break
            at += 1
        return phrases

    def may_lengthen_a_name(self, token: Token) -> bool:
        """Whether the word is strange, or a generic part of places' names."""
        is_strange = not token.known and not is_ordinary(token.word)
        return is_strange or token.word in GENERIC_WORDS

    def within(self, text: str, area: Name) -> Name | None:
        """The town called `text` in an area, if there is one."""
        if abroad := self._area_abroad(area.area or ""):
            city = self._atlas.city_in(spoken_form(text), abroad)
            return self._named(city, text) if city else None
        regions = {area.region or match.entry.region for match in area.matches}
        for town in self._towns(text):
            if town.region in (*regions, area.region):
                return Name(self.class_name, text, (Match(town, _SURE),), town.region)
        return None

    def _meant(self, text: str, region: str | None) -> Feature | None:
        """The feature that the name means, or None if it is left to the US towns."""
        if qualified := self._with_its_country(text):
            return qualified
        features = self._features(text)
        if not features:
            return None
        towns = self._towns(text)
        if region:
            return _in_state(features, towns, region)
        if towns and (towns[0].population or 0) > features[0].fame:
            return None
        return _foremost(features)

    def _named(self, feature: Feature, text: str) -> Name:
        if feature.kind != "area":
            entries = entries_of([feature], self.lexicon, self.class_name)
            matches = tuple(Match(entry, _SURE) for entry in entries)
            return Name(self.class_name, text, matches)
        main = [feature, *self._atlas.main_cities(feature)]
        entries = entries_of(main, self.lexicon, self.class_name)
        matches = tuple(Match(entry, _IN_AREA) for entry in entries)
        return Name(self.class_name, text, matches, feature.region, area=feature.name)

    def _with_rival(self, name: Name) -> Name:
        """A US town's name, with any city abroad that may be meant as well."""
        cities = [each for each in self._features(name.text) if each.kind == "city"]
        if name.region or not (cities and name.matches):
            return name
        city, best = cities[0], name.matches[0]
        least = max(_NOTABLE_CITY, _RIVAL_RATIO * (best.entry.population or 0))
        if best.entry.country or not (city.rivals_towns or city.population >= least):
            return name
        (entry,) = entries_of([city], self.lexicon, self.class_name)
        # It takes the name of the town, so that the two count as namesakes.
        rival = Match(
            replace(entry, name=best.entry.name), best.confidence * _RIVAL_SHARE
        )
        first, *rest = scaled(name, 1 - _RIVAL_SHARE * best.confidence).matches
        return replace(name, matches=(first, rival, *rest))

    def _one_name(self, parts: list[Phrase]) -> Name | None:
        names = [part.name for part in parts if part.name]
        if not names or any(name.class_name != self.class_name for name in names):
            return None
        head, tail = parts[0].name, parts[-1].name
        is_pair = len(parts) == 2 or (len(parts) == 3 and parts[1].text == "in")
        if is_pair and head and (abroad := self._sent_abroad(head, parts[-1])):
            return abroad
        if any(part.after_break for part in parts[1:]):
            return None
        words = " ".join(part.text for part in parts)
        feature = self._meant(words, tail.region if tail else None)
        if feature is None or _is_obscure(feature):
            return None
        return self._named(feature, words)

    def _sent_abroad(self, town: Name, following: Phrase) -> Name | None:
        """If a country follows a town, that town there, or else the country."""
        area = self._area_abroad(following.text)
        if area is None or town.area or town.region:
            return None
        if city := self._atlas.city_in(spoken_form(town.text), area):
            return self._named(city, town.text)
        is_country = following.name and following.name.area
        return self._named(area, area.name) if is_country else None

    def _with_its_country(self, text: str) -> Feature | None:
        """The city of "Paris, France" or "London Ontario", or "Ontario, Canada"."""
        words = re.findall(r"[^\s,]+,?", text)
        for cut in range(max(1, len(words) - 3), len(words)):
            head, tail = " ".join(words[:cut]), " ".join(words[cut:])
            if head.endswith(","):
                tail = _PROVINCE_CODES.get(tail, tail)
            area = self._area_abroad(tail)
            if area is None or "," in head.rstrip(","):
                continue
            head = spoken_form(head).removesuffix(" in")
            city = self._atlas.city_in(head, area)
            if city and ("," in text or not (_is_everyday(head) and _is_obscure(city))):
                return city
            inner = self._area_abroad(head)
            if inner and inner.province and inner.countries == area.countries:
                return inner
        return None

    def _area_abroad(self, text: str) -> Feature | None:
        features = self._features(text)
        return next((f for f in features if f.kind == "area" and f.countries), None)

    def _features(self, text: str) -> list[Feature]:
        spoken = _spoken(text)
        features = self._atlas.named(spoken)
        if not features and spoken.startswith("the "):
            return [f for f in self._atlas.named(spoken[4:]) if f.kind != "city"]
        return features

    def _towns(self, text: str) -> tuple[Entry, ...]:
        found = self.lexicon.lookup(text, self.class_name)
        return found.entries if found else ()


def _in_state(
    features: list[Feature], towns: tuple[Entry, ...], state: str
) -> Feature | None:
    """What a name means when a state, or what looks like one, is said beside it."""
    size = next((t.population or 0 for t in towns if t.region == state), None)
    for feature in features:
        if feature.region == state and (size is None or size <= feature.fame):
            return feature
    if size is not None:
        return None
    for feature in features:
        if feature.kind == "city":
            # "Toronto, CA" and "Tbilisi, Georgia"
            country = feature.countries[0]
            if state == country or STATES.get(state) == country_name(country):
                return feature
        elif feature.towns and not feature.population:
            # A park or a lake may reach into that state, but a county cannot.
            return (
                feature
                if feature.kind == "landmark"
                else replace(feature, region=state)
            )
    return None


def _foremost(features: list[Feature]) -> Feature:
    """The first, unless it is one of several counties and none of them stands out."""
    first = features[0]
    if first.kind != "area" or not first.population:
        return first
    counties = [each for each in features if each.kind == "area"]
    largest, *rest = sorted(counties, key=lambda county: -county.population)
    if not rest or largest.population >= _DOMINANT_COUNTY * rest[0].population:
        return largest
    seats = tuple(county.towns[0] for county in (largest, *rest[:2]))
    return replace(largest, region=None, towns=seats)


def _size(feature: Feature) -> int:
    if feature.kind == "city" and not feature.rivals_towns:
        return feature.population // _ABROAD_DISCOUNT
    return _LANDMARK_SIZE


def _is_obscure(feature: Feature) -> bool:
    is_small = feature.kind == "city" and feature.population < _NOTABLE_CITY
    return is_small and feature.fame == NOT_FAMOUS and not feature.rivals_towns


def _is_everyday(words: str) -> bool:
    return all(commonness(word) > 0 for word in words.split())
