"""The evidence, from around a name, on whether a listed name was said at all."""

import math
from collections.abc import Collection
from dataclasses import replace
from statistics import fmean

from recognizer.graph.grammar import Kind
from recognizer.oov.detectors import score_between
from recognizer.scoring.confidence import Contest, contest
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import Stretch, stretches
from recognizer.scoring.hypothesis import HeardName, Hypothesis, misfit
from recognizer.scoring.near_names import ceiling, needs_a_witness, whispers_lead
from recognizer.scoring.partial_names import fragment_ceiling

_MOST_SURPRISE, _MOST_MEAN_SURPRISE = 8.0, 6.0
_USUAL_PHONES = 10
_CLAUSE = 4  # words before a name
_FAMILIAR_SURPRISE = 1.5  # a word that costs less is one that the domain expected
_SHORTEST_SENTENCE = 4  # words
_MOST_MISFIT_IN_SENTENCE = 2.0  # nats for each phone, of a city whose fame counts
_OPEN_SURPRISE = 2.0  # no word surprises a domain without sentences more than this
_TELLING_OF_ANY_NAME = ("written_alike", "written_longer")
_MOST_LEAD = 12.0  # nats
_LEAST_OVERHANG = 2  # letters; one more is often only another spelling


def contests(findings: Findings, hypothesis: Hypothesis) -> list[Contest]:
    """One for each name of the hypothesis."""
    beside = stretches(hypothesis, findings.free) if findings.free else []
    held = [
        contest(
            name,
            findings.hypotheses,
            _of_first_pass(name, findings)
            | _of_sentence(name, hypothesis)
            | _of_neighbours(name, hypothesis, beside)
            | _of_kind(name, findings)
            | _of_edges(name, hypothesis, findings)
            | _of_whispers_text(name, hypothesis, findings, beside),
        )
        for name in hypothesis.names
    ]
    return [
        replace(
            found,
            ceiling=min(
                ceiling(found.winner, hypothesis, findings),
                fragment_ceiling(found.winner, hypothesis),
            ),
            among_any_words=_expects_any_words(hypothesis),
            stands_apart=_stands_apart(found.winner, beside),
        )
        for found in held
    ]


def _expects_any_words(hypothesis: Hypothesis) -> bool:
    """Whether it has words from outside the domain, and the domain expected them."""
    has_strays = any(term.kind is Kind.OTHER for term in hypothesis.terms)
    return has_strays and max(hypothesis.surprises) < _OPEN_SURPRISE


def _of_first_pass(name: HeardName, findings: Findings) -> dict[str, float]:
    """An unknown word supports a rare name, and speaks against a frequent one."""
    frequent = name.name.spoken in findings.frequent
    unknown = score_between(findings.unknown, name.start, name.end)
    return {
        "asked_for": name.class_name == findings.expect,
        "frequent": frequent,
        "unknown": unknown * (not frequent),
        "unknown_but_frequent": unknown * frequent,
    }


def _of_sentence(name: HeardName, hypothesis: Hypothesis) -> dict[str, float]:
    """Each phrase of the domain's own tells against chatter, whatever else is said.

    A city is likelier in a sentence than in a word or two, which may be anything.
    """
    costs = zip(hypothesis.strays, hypothesis.surprises, strict=False)
    familiar = sum(cost < _FAMILIAR_SURPRISE for stray, cost in costs if not stray)
    is_sentence = len(hypothesis.terms) >= _SHORTEST_SENTENCE and familiar > 1
    fits = name.misfit <= _MOST_MISFIT_IN_SENTENCE * len(name.phones)
    surprises = hypothesis.surprises
    clause = surprises[max(0, name.position - _CLAUSE) : name.position + 2]
    return {
        # Odd words in another clause do not count against it.
        "surprise": min(fmean(clause), fmean(surprises), _MOST_MEAN_SURPRISE),
        "strays": min(sum(hypothesis.strays), 3),
        "bare": hypothesis.evidence["bare"],
        "familiar": math.log1p(familiar),
        "fame_in_sentence": name.fame if is_sentence and fits else 0.0,
    }


def _of_neighbours(
    name: HeardName, hypothesis: Hypothesis, beside: list[Stretch]
) -> dict[str, float]:
    """How well the domain's sentences, and Whisper, accept the words around it.

    Odd neighbours suggest that it is part of other words, or of a longer name. They
    say nothing if Whisper by itself wrote that very name, and no more.
    """
    at, surprises = name.position, hypothesis.surprises
    before, after = hypothesis.terms[:at][-1:], hypothesis.terms[at + 1 : at + 2]
    # The name's own shortfall already holds the first token after it.
    doubt_before = sum(hypothesis.shortfalls[max(0, at - 2) : at])
    doubt_after = sum(hypothesis.shortfalls[at + 1 : at + 3])
    evidence: dict[str, float] = {
        "surprise_before": min(sum(surprises[:at][-1:]), _MOST_SURPRISE),
        "surprise_here": min(surprises[at], _MOST_SURPRISE),
        "surprise_after": min(surprises[at + 1], _MOST_SURPRISE),
        "stray_before": any(hypothesis.strays[:at][-1:]),
        "stray_after": any(hypothesis.strays[at + 1 : at + 2]),
        "name_beside": any(term.kind is Kind.NAME for term in (*before, *after)),
        "doubt_beside": math.log1p(doubt_before + doubt_after),
    }
    return dict.fromkeys(evidence, 0.0) if _is_written_whole(name, beside) else evidence


def _is_written_whole(name: HeardName, beside: list[Stretch]) -> bool:
    """Whether Whisper wrote the name with a capital, and its neighbours without."""
    own = _stretch_of(name, beside)
    return bool(own and own.agreed) and _stands_apart(name, beside)


def _stands_apart(name: HeardName, beside: list[Stretch]) -> bool:
    """Whether Whisper wrote some name there, and no more of one on either side."""
    own = _stretch_of(name, beside)
    if not (own and own.words and own.words[0].is_capitalized) or len(own.terms) > 1:
        return False
    at = beside.index(own)
    before = [word for each in beside[:at] for word in each.words][-1:]
    after = [word for each in beside[at + 1 :] for word in each.words][:1]
    return not any(word.is_capitalized for word in (*before, *after))


def _stretch_of(name: HeardName, beside: list[Stretch]) -> Stretch | None:
    return next((each for each in beside if name.position in each.terms), None)


def _of_kind(name: HeardName, findings: Findings) -> dict[str, float]:
    """A person, junction or dose has no fame or state to vouch for it, but is long."""
    if not needs_a_witness(name, findings.styles):
        return {}
    length = math.log(len(name.phones) / _USUAL_PHONES)
    return {"compound": 1.0, "compound_log_phones": length}


def _of_edges(
    name: HeardName, hypothesis: Hypothesis, findings: Findings
) -> dict[str, float]:
    """Sounds left over at its edges suggest a longer name that is not listed."""
    frames = findings.posteriors[hypothesis.room_of(name)]
    overhang = name.misfit - misfit(name.name, frames, loose=True)
    return {"overhang": max(overhang, 0.0)}


def _of_whispers_text(
    name: HeardName, hypothesis: Hypothesis, findings: Findings, beside: list[Stretch]
) -> dict[str, float]:
    """Whisper garbles most people, streets and drugs, so its dissent says little there.

    `ceiling` judges whether such a name is only nearly listed.
    """
    evidence = _of_free_text(name, beside, findings.written_names)
    if needs_a_witness(name, findings.styles):
        return {key: evidence[key] for key in _TELLING_OF_ANY_NAME if key in evidence}
    return evidence | _of_whispers_fit(name, hypothesis, findings)


def _of_free_text(
    name: HeardName, beside: list[Stretch], listed: Collection[str]
) -> dict[str, float]:
    """What Whisper wrote there, when it was left to itself."""
    stretch = _stretch_of(name, beside)
    if not stretch:
        return {}
    parts = name.name.spoken.split()
    longer = (
        (word.startswith(parts[-1]) and len(word) >= len(parts[-1]) + _LEAST_OVERHANG)
        or (word.endswith(parts[0]) and len(word) >= len(parts[0]) + _LEAST_OVERHANG)
        for word in stretch.spoken
    )
    doubt = sum(word.doubt for word in stretch.words) if stretch.words else math.inf
    as_name = any(word.is_capitalized for word in stretch.words)
    as_words = not as_name and any(word.written[0].islower() for word in stretch.words)
    is_rival = not stretch.agreed and " ".join(stretch.spoken) in listed
    return {
        "written_as_rival": is_rival,
        "written_alike": stretch.agreed and not as_words,
        "written_as_name": as_name and not stretch.agreed,
        "written_as_words": as_words,
        "written_longer": not stretch.agreed and any(longer),
        "written_otherwise_surely": 0.0 if stretch.agreed else math.exp(-doubt),
    }


def _of_whispers_fit(
    name: HeardName, hypothesis: Hypothesis, findings: Findings
) -> dict[str, float]:
    """Words of Whisper's that fit the sound better suggest that the name is wrong."""
    if not findings.free:
        return {}
    lead = whispers_lead(name, hypothesis, findings)
    return {"written_fits_better": min(max(lead, 0.0), _MOST_LEAD)}
