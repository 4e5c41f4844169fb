"""The forms of a street, a junction or a stop: the style "street"."""

import re
from itertools import product

from lexicon_db.names.amounts import plain_amounts
from lexicon_db.names.forms import Form, combined, joined, left_out, likeliest
from lexicon_db.names.read_aloud import readings
from lexicon_db.names.things import BRACKETED

# How often each part is said in another way, beside 1 for the way that it is written.
_OTHER_LINK = 0.7  # "at" for "and"
_OTHER_ORDER = 0.25
_WITHOUT_KINDS = 0.8  # "Cambridge and Exeter"
_WITH_ONE_KIND = 0.2  # "Cambridge and Exeter Street"
_WITHOUT_KIND_ALONE = 0.15  # "Oak", for Oak Place
_WITHOUT_COMPASS = 0.4
_WITH_ONE_COMPASS = 0.15  # "North Park and Dayton"
_WITHOUT_POSITION = 0.5  # "Oak and Elm", for the stop opposite Elm
_SHORT_FOR_KING = 0.8
_WITHOUT_NOTE = 0.9  # such as "westbound"

_KINDS = {
    "st": "Street", "str": "Street", "ave": "Avenue", "av": "Avenue", "rd": "Road",
    "blvd": "Boulevard", "bl": "Boulevard", "dr": "Drive", "pl": "Place", "ln": "Lane",
    "ct": "Court", "cir": "Circle", "ter": "Terrace", "terr": "Terrace", "way": "Way",
    "wy": "Way", "pkwy": "Parkway", "pky": "Parkway", "hwy": "Highway", "trl": "Trail",
    "tr": "Trail", "sq": "Square", "cres": "Crescent", "aly": "Alley", "plz": "Plaza",
    "expy": "Expressway", "fwy": "Freeway", "tpke": "Turnpike", "pike": "Pike",
}  # fmt: skip
_KINDS |= {kind.lower(): kind for kind in _KINDS.values()}
_COMPASS = {
    "n": "North", "s": "South", "e": "East", "w": "West", "ne": "Northeast",
    "nw": "Northwest", "se": "Southeast", "sw": "Southwest",
}  # fmt: skip
_COMPASS |= {point.lower(): point for point in _COMPASS.values()}
_BEFORE_A_NUMBER = {
    "rt": "Route", "rte": "Route", "sr": "State Route", "cr": "County Road",
    "i": "I", "us": "U.S.",
}  # fmt: skip
_BOUNDS = {
    "nb": "northbound", "sb": "southbound", "eb": "eastbound", "wb": "westbound",
    "ib": "inbound", "ob": "outbound", "ns": "near side", "fs": "far side",
}  # fmt: skip
_BOUNDS |= {bound.replace(" ", ""): bound for bound in _BOUNDS.values()}
_WORDS = {
    "sta": "Station", "stn": "Station", "tc": "Transit Center", "ctr": "Center",
    "xing": "Crossing", "ext": "Extension", "hosp": "Hospital", "sch": "School",
    "hs": "High School", "mlk": "Martin Luther King", "opp": "opposite",
    "pnr": "Park and Ride", "mt": "Mount", "ft": "Fort", "jr": "Junior",
    "apts": "Apartments",
}  # fmt: skip
_STOPPING_PLACES = {"station", "sta", "stn", "bridge", "ext", "extension", "tc", "stop"}
# Where a stop stands beside the second street. These link two streets as "at" does.
_POSITIONS = {
    "opp": "opposite", "opposite": "opposite", "across from": "across from",
    "near": "near", "nr": "near", "before": "before", "after": "after",
    "fs": "far side of", "ns": "near side of", "n/o": "north of", "s/o": "south of",
    "e/o": "east of", "w/o": "west of",
}  # fmt: skip
_AND = r"[&+@]|(?<![0-9])/|/(?![0-9])|\band\b|\bat\b"
_POSITION = rf"\b(?:{'|'.join(_POSITIONS)})\b\.?(?= +\w)"
_LINK = re.compile(rf"\s*((?:{_AND})? *{_POSITION}|{_AND})\s*", re.IGNORECASE)
_PARK_AND_RIDE = re.compile(
    r"\b(?:park[ -]*(?:&|\+|and|'?n'?)[ -]*ride|p ?[&+] ?r)\b", re.IGNORECASE
)
_BOUND = re.compile(
    rf"(?:^|[\s,]+)(?![fn]s +\w)({'|'.join(_BOUNDS)})\b\.?", re.IGNORECASE
)
_LONGEST_INITIALS = 4
# Hundreds of towns have this street, and riders seldom say all of it.
_KING = re.compile("(doctor |rev )*(martin luther|martin l|m l) king( junior)?")
_NAMES_OF_KING = "MLK", "Martin Luther King"


def street_forms(name: str) -> list[Form]:
    """The whole name, then the other ways in which riders say it."""
    text, notes = _without_notes(plain_amounts(name))
    text = _PARK_AND_RIDE.sub("PNR", text)  # its "and" joins no streets
    pieces = _LINK.split(text)
    is_shouted = text.isupper()
    if len(pieces) == 3 and pieces[0] and pieces[2]:
        one, other = _Street(pieces[0], is_shouted), _Street(pieces[2], is_shouted)
        forms = _junction_forms(one, pieces[1], other)
    elif len(pieces) == 1:
        forms = _Street(text, is_shouted).forms_alone()
    else:
        forms = _chain_forms(pieces, is_shouted)
    for note in notes:
        said = _Street(note, is_shouted).forms()
        forms = combined(forms, [*said, left_out(_WITHOUT_NOTE)])
    return likeliest(forms)


def looks_like_a_street(name: str) -> bool:
    """Whether a name has a word such as "Ave" after its first."""
    return any(word in _KINDS for word in re.findall("[a-z0-9]+", name.lower())[1:])


def is_a_street_word(word: str) -> bool:
    """Whether a lower-case word is a point of the compass or a kind of street."""
    return word in _COMPASS or word in _KINDS


def bounds_in(text: str) -> set[str]:
    """The directions of travel in a text: "northbound" for NB or "north bound"."""
    words = re.findall("[a-z]+", re.sub("[ -]bound", "bound", text.lower()))
    bounds = {_BOUNDS[word] for word in words if word in _BOUNDS}
    return {bound for bound in bounds if bound.endswith("bound")}


class _Street:
    """One street's words, each read by its position."""

    def __init__(self, text: str, is_shouted: bool) -> None:
        self._is_shouted = is_shouted
        words = re.findall(r"[0-9]*\.[0-9]+|[^\s.,]+", text)
        keys = [word.lower() for word in words]
        self._before = self._kind = self._after = ""
        # In "N St" and "Avenue N" the letter is the street's name.
        if len(keys) > 1 and keys[-1] in _COMPASS and _has_name(keys[:-1]):
            self._after = _COMPASS[keys.pop()]
        if len(keys) > 1 and keys[0] in _COMPASS and _has_name(keys[1:]):
            self._before = _COMPASS[keys.pop(0)]
            del words[0]
        if len(keys) > 1 and keys[-1] in _KINDS:
            self._kind = _KINDS[keys.pop()]
        read = [self._word(words[at], keys, at) for at in range(len(keys))]
        self._name = readings(" ".join(read))
        if _KING.fullmatch(self._name[0].spoken):
            self._name += [Form.of(name, _SHORT_FOR_KING) for name in _NAMES_OF_KING]

    def forms(self, with_kind: bool = True, with_compass: bool = True) -> list[Form]:
        """One form for each reading of its name."""
        kind = _plain(self._kind if with_kind else "")
        before = _plain(self._before if with_compass else "")
        after = _plain(self._after if with_compass else "")
        return [joined(before, name, kind, after) for name in self._name]

    def forms_alone(self) -> list[Form]:
        """Its forms when no other street is named with it."""
        kinds = {True: 1.0, False: _WITHOUT_KIND_ALONE}
        compasses = {True: 1.0, False: _WITHOUT_COMPASS}
        return [
            form.times(kinds[with_kind] * compasses[with_compass])
            for with_kind, with_compass in product(kinds, compasses)
            for form in self.forms(with_kind, with_compass)
        ]

    def _word(self, word: str, keys: list[str], at: int) -> str:
        key, following = keys[at], keys[at + 1] if at + 1 < len(keys) else ""
        if following and following not in _STOPPING_PLACES:
            if key == "dr" and not at:
                return "Doctor"
            # "St Paul St" and "Port St Lucie Blvd", but "High St Kensington".
            is_inside = bool(self._kind) and not keys[at - 1][0].isdigit()
            if key == "st" and (not at or is_inside):
                return "Saint"
        if key in _BEFORE_A_NUMBER and following[:1].isdigit():
            return _BEFORE_A_NUMBER[key]
        if key.isdigit() and len(key) <= 3 and not at and self._is_numbered(following):
            return key + _ordinal_ending(int(key))  # "42 St"
        if key in _COMPASS and following and at and keys[at - 1].isdigit():
            return _COMPASS[key]  # "1200 N Main"
        if known := _KINDS.get(key) or _WORDS.get(key):
            return known
        is_ordinal = re.fullmatch("[0-9]+(st|nd|rd|th)", key)
        return word.capitalize() if is_ordinal or self._is_plain_word(word) else word

    def _is_plain_word(self, word: str) -> bool:
        """Whether a word in capitals is no acronym: ELM in "ELM ST", but not USC."""
        shortest = 3 if self._is_shouted else _LONGEST_INITIALS + 1
        has_vowel = bool(re.search("[AEIOUY]", word))
        return word.isupper() and has_vowel and len(word) >= shortest

    def _is_numbered(self, following: str) -> bool:
        return following in _KINDS if following else bool(self._kind)


def _junction_forms(one: _Street, link: str, other: _Street) -> list[Form]:
    """In either order, with or without each street's kind and compass points."""
    links = _link_forms(link)
    is_position = links[0].spoken not in ("and", "at")
    orders = [
        (one, links, other, 1.0),
        (other, links[1:] if is_position else links, one, _OTHER_ORDER),
    ]
    kinds = _shares(neither=_WITHOUT_KINDS, only_one=_WITH_ONE_KIND)
    compasses = _shares(neither=_WITHOUT_COMPASS, only_one=_WITH_ONE_COMPASS)
    forms = []
    for first, between, second, order in orders:
        for kind, compass in product(kinds, compasses):
            share = order * kinds[kind] * compasses[compass]
            firsts = first.forms(kind[0], compass[0])
            seconds = second.forms(kind[1], compass[1])
            forms += [form.times(share) for form in combined(firsts, between, seconds)]
    return likeliest(forms)


def _shares(neither: float, only_one: float) -> dict[tuple[bool, bool], float]:
    """How often a part is said of the first street, and of the second."""
    return {
        (True, True): 1.0,
        (False, False): neither,
        (True, False): only_one,
        (False, True): only_one,
    }


def _link_forms(link: str) -> list[Form]:
    """The words that stand for what is written between two streets."""
    if position := re.search(_POSITION, f"{link} next", re.IGNORECASE):
        said = _POSITIONS[position[0].lower().rstrip(".")]
        plain = [Form(word, word, _WITHOUT_POSITION) for word in ("and", "at")]
        return [Form(said, said), *plain]
    usual, unusual = ("at", "and") if link.lower() in ("@", "at") else ("and", "at")
    return [Form(usual, usual), Form(unusual, unusual, _OTHER_LINK)]


def _chain_forms(pieces: list[str], is_shouted: bool) -> list[Form]:
    """Any other number of streets, in their order. Links stand at the odd places."""
    choices = [
        _link_forms(piece) if at % 2 else _Street(piece, is_shouted).forms_alone()
        for at, piece in enumerate(pieces)
    ]
    if not pieces[0]:  # "Opp Town Hall"
        choices[1] = [choices[1][0], left_out(_WITHOUT_POSITION)]
    if not pieces[-1]:
        del choices[-2:]
    return combined(*choices)


def _without_notes(text: str) -> tuple[str, list[str]]:
    """A name, and what it adds in brackets, after a dash or as a direction."""
    main, *notes = re.split(r"\s+[-\u2013]\s+", BRACKETED.sub("", text))
    notes += _BOUND.findall(main) + BRACKETED.findall(text)
    main = _BOUND.sub("", main)
    if not any(map(str.isalnum, main)):
        return text, []
    said = {**_COMPASS, **_BOUNDS}
    return main, [said.get(note.strip().lower(), note) for note in notes]


def _has_name(keys: list[str]) -> bool:
    return any(key not in _KINDS for key in keys) or len(keys) > 1


def _ordinal_ending(number: int) -> str:
    if number % 100 in (11, 12, 13):
        return "th"
    return {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")


def _plain(word: str) -> Form:
    return Form(word.lower(), word)
