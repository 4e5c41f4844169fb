"""Optional rules: how American speech most often departs from the dictionary."""

import math
from collections import defaultdict
from functools import cache
from typing import Any

from lexicon_db.sounds.phones import PHONE_IDS, PHONES

Phones = tuple[str, ...]

_VOWELS = " ".join(phone for phone in PHONES if phone[0] in "AEIOU")
_ALL_BUT_R = " ".join(phone for phone in PHONES if phone != "R")
_EDGE = "#"

# What changes, into what, how likely that is beside no change, and the phones before
# and after it.
_RULES: tuple[tuple[str, str, float, list[str], list[str]], ...] = (
    ("T", "", 0.4, ["S F"], ["B P M F V K G L N S"]),  # Wes(t)brook
    ("D", "", 0.4, ["N L"], ["B P M F V K G S Z"]),  # Gran(d)view
    ("T", "", 0.3, [_VOWELS, "N"], ["AH ER IY"]),  # San(t)a, Cen(t)er
    ("AO", "AA", 0.25, [], [_ALL_BUT_R]),  # caught said as cot
    ("IH", "AH", 0.25, [_ALL_BUT_R + " R", "V"], ["L", _EDGE]),  # -ville said as -vul
    ("AH", "IH", 0.25, [_VOWELS, _ALL_BUT_R + " R"], ["S T", _EDGE]),  # Dall(a)s
    ("TH", "", 0.3, ["N R S F T"], [_EDGE]),  # ten(th), which a telephone line loses
)
_MOST_COST = -math.log(0.2)  # which allows one change in a name


def variants(phones: Phones) -> dict[Phones, float]:
    """The pronunciation itself, with weight 1, and what the rules make of it.

    Walking the transducer's arcs is many times quicker than composing with it.
    """
    start, arcs, finals = _tables()
    paths: list[tuple[int, Phones, float]] = [(start, (), 0.0)]
    for phone in phones:
        paths = [
            (target, said + output, cost + step)
            for state, said, cost in paths
            for target, output, step in arcs[state].get(phone, ())
            if cost + step < _MOST_COST
        ]
    ends = sorted((cost + finals[state], said) for state, said, cost in paths)
    return {said: math.exp(-cost) for cost, said in reversed(ends) if cost < _MOST_COST}


def rules_transducer() -> Any:
    """The optional rules as one weighted pynini transducer over phone ids."""
    import pynini

    def any_of(phones: str) -> Any:
        if phones == _EDGE:
            return pynini.accep("[EOS]")
        return (
            pynini.union(*(f"[{PHONE_IDS[phone]}]" for phone in phones.split()))
            if phones
            else ""
        )

    def in_turn(sets: list[str]) -> Any:
        return sum(map(any_of, sets), pynini.accep("")).optimize()

    anything = any_of(" ".join(PHONES)).closure().optimize()
    rules = anything
    for old, new, chance, before, after in _RULES:
        change = pynini.cross(any_of(old), any_of(new)) + pynini.accep(
            "", weight=-math.log(chance)
        )
        rule = pynini.cdrewrite(
            change, in_turn(before), in_turn(after), anything, mode="opt"
        )
        rules = (rules @ rule).optimize()
    return rules


@cache
def _tables() -> tuple[
    int, list[dict[str, list[tuple[int, Phones, float]]]], list[float]
]:
    rules = rules_transducer()
    arcs: list[dict[str, list[tuple[int, Phones, float]]]] = [
        defaultdict(list) for _ in rules.states()
    ]
    for state in rules.states():
        for arc in rules.arcs(state):
            assert arc.ilabel, "the rules insert nothing"
            output = (PHONES[arc.olabel - 1],) if arc.olabel else ()
            arcs[state][PHONES[arc.ilabel - 1]].append(
                (arc.nextstate, output, float(arc.weight))
            )
    return rules.start(), arcs, [float(rules.final(state)) for state in rules.states()]
