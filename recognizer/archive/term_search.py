"""Find a spoken term, in the vocabulary or not (Parada 2011).

The index of phone substrings picks the segments worth opening. The term's
pronunciations are laid over their lattices, and each place that fits is weighed
against what the transcript says was there.

A logistic model scores a place by its fit, the chance of an OOV there, the words that
it would displace, and hits nearby. The threshold is lower for a rarer term.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from rapidfuzz.distance import Indel

from lexicon_db import InputError, Pronunciation, pronounce
from recognizer.archive.contents import Segment, Token, covered_by, written
from recognizer.archive.logistic import Evidence, log_odds, probability
from recognizer.archive.normalizing import PRONUNCIATIONS, words_of
from recognizer.archive.posteriors import CONFUSION_SHARE, costs_of, substrings_of
from recognizer.archive.spotting import Spot, phone_count, spot
from recognizer.archive.storage import Archive
from recognizer.graph.network import LABELS
from recognizer.graph.tree import Sounds

MAX_TERM_LENGTH = 200
BETA = 999.9  # NIST's price of a false alarm against a miss
OPENED = 500  # segments chosen by sound, beyond those whose transcripts have the term
_MATCHING = "select rowid from segment_index where segment_index match ?"
_MOST_SPOTS = 200
_NEARBY_SECONDS = 1000
_CONTEXT_FRAMES = 40  # on each side of a hit, for the words that are shown with it
_FRAMES_PER_PHONE = 1.9  # at an ordinary pace
# The least threshold rises with the archive's length, as false alarms do.
_SHORT_AND_LONG = (400, 2400)  # seconds
_LEAST_THRESHOLDS = (0.005, 0.03)
_MOST_THRESHOLD = 0.5
_WALL = np.full((1, LABELS), 1e4, np.float32)  # a frame that no path can cross


@dataclass(frozen=True, eq=False)
class Term:
    """What is searched for: its words, and the ways to say them."""

    words: tuple[str, ...]
    sounds: Sounds

    @classmethod
    def of(cls, text: str, taught: Sequence[Pronunciation] = ()) -> "Term":
        """The term for some text, said in the usual ways and in those taught."""
        if len(text) > MAX_TERM_LENGTH:
            raise InputError(f"a term may have at most {MAX_TERM_LENGTH} characters")
        ways = [*pronounce(text, PRONUNCIATIONS), *taught]
        return cls(tuple(words_of(text)), Sounds.of([ways]))

    @property
    def letters(self) -> str:
        """Its spelling, to compare with `Token.letters`."""
        return "".join(self.words).replace("'", "")

    @property
    def most_misfit(self) -> float:
        """A place that fits worse than this is never a hit."""
        return 2.0 + 1.7 * phone_count(self.sounds)


@dataclass(eq=False)
class Hit:
    """A place where a term may have been said, with the evidence for it."""

    segment: Segment
    start: int  # frames
    end: int
    model: str  # which logistic model weighs the evidence
    evidence: Evidence

    @property
    def score(self) -> float:
        """The probability that the term was said here."""
        return probability(self.model, self.evidence)

    def to_json(self) -> dict[str, Any]:
        """The object that `archive search --json` prints."""
        start, end = self.segment.times(self.start, self.end)
        around = self.start - _CONTEXT_FRAMES, self.end + _CONTEXT_FRAMES
        near = [token for token in self.segment.tokens if token.overlap(*around)]
        return {
            **self.segment.recording.source(),
            "start": round(start, 2),
            "end": round(end, 2),
            "score": round(self.score, 4),
            "context": written(near),
        }


def search(archive: Archive, term: Term, least_score: float | None = None) -> list[Hit]:
    """The hits, best first, that pass `least_score` or the term's own threshold."""
    scored = [(hit.score, hit) for hit in find(archive, term)]
    scored.sort(key=lambda pair: -pair[0])
    if least_score is None:
        least_score = threshold(sum(score for score, _ in scored), archive.seconds())
    return [hit for score, hit in scored if score >= least_score]


def threshold(expected_hits: float, seconds: float) -> float:
    """The score above which a hit raises the expected term-weighted value.

    It is lower for a rarer term. The formula alone would ask for near certainty in a
    short archive and for a common word, so it is bounded.
    """
    trials = max(seconds, 3600)
    best = expected_hits / (trials / BETA + expected_hits * (BETA - 1) / BETA)
    least = np.interp(seconds, _SHORT_AND_LONG, _LEAST_THRESHOLDS)
    return float(np.clip(best, least, _MOST_THRESHOLD))


def find(
    archive: Archive,
    term: Term,
    opened: int = OPENED,
    confusion_share: float = CONFUSION_SHARE,
) -> list[Hit]:
    """Every place where the term is written or may have been said."""
    in_words = _segments_by_words(archive, term)
    in_phones = _segments_by_phones(archive, term, opened)
    segments = list(archive.segments([*in_words, *in_phones]))
    if not segments:
        return []
    spots: dict[Segment, list[Spot]] = {
        segment: [] for segment in segments if segment.id in in_words
    }
    for segment, place in _spot_in_all(segments, term, confusion_share):
        spots.setdefault(segment, []).append(place)
    hits = [hit for each, own in spots.items() for hit in _hits(each, term, own)]
    _add_cache_evidence(hits)
    return hits


def sound_evidence(term: Term, place: Spot, tokens: Sequence[Token]) -> Evidence:
    """The evidence for a term at a place where the transcript has other words."""

    def shared(token: Token) -> int:
        return token.overlap(place.start, place.end)

    phones = phone_count(term.sounds)
    frames = place.end - place.start
    touched = [token for token in tokens if shared(token)]
    oov = sum(shared(token) / frames * token.oov for token in touched)
    # The words that the term would displace.
    rivals = covered_by(touched, place.start, place.end) or touched
    rival_letters = "".join(token.letters for token in rivals)
    sticking_out = sum(token.end - token.start - shared(token) for token in rivals)
    cut_off = sum(shared(token) for token in touched if token not in rivals)
    return {
        "misfit": place.misfit,
        "misfit_per_phone": place.misfit / phones,
        "phones": math.log(phones),
        "pace": abs(math.log(frames / (_FRAMES_PER_PHONE * phones))),
        "oov": log_odds(min(1.0, oov)),
        "rival": log_odds(min((token.confidence for token in rivals), default=0.0)),
        "rival_misfit": math.log1p(sum(token.misfit for token in rivals)),
        "spelling": Indel.normalized_similarity(term.letters, rival_letters),
        "sticking_out": math.log1p(sticking_out),
        "cut_off": math.log1p(cut_off),
    }


def _written_evidence(term: Term, run: Sequence[Token]) -> Evidence:
    phones = phone_count(term.sounds)
    misfit = sum(token.misfit for token in run)
    return {
        "confidence": log_odds(min(token.confidence for token in run)),
        "misfit_per_phone": min(misfit / phones, 3.0),
        "phones": math.log(phones),
    }


def _segments_by_words(archive: Archive, term: Term) -> set[int]:
    phrase = " ".join(word.removesuffix("'s").replace("'", "") for word in term.words)
    rows = archive.file.rows(_MATCHING, [f'words: ("{phrase}" OR "{term.letters}")'])
    return {number for (number,) in rows}


def _segments_by_phones(archive: Archive, term: Term, limit: int) -> list[int]:
    if archive.file.value("select count(*) from segments") <= limit:
        rows = archive.file.rows("select id from segments")
    else:
        keys = " OR ".join(substrings_of(term.sounds.phones)) or "none"
        best = f"{_MATCHING} order by rank limit ?"
        rows = archive.file.rows(best, [f"phones: ({keys})", limit])
    return [number for (number,) in rows]


def _spot_in_all(
    segments: Sequence[Segment], term: Term, confusion_share: float
) -> Iterator[tuple[Segment, Spot]]:
    """The best places in all the lattices, which are joined and walked at once."""
    parts = []
    for segment in segments:
        parts += [costs_of(segment.lattice, confusion_share), _WALL]
    costs = np.concatenate(parts)
    firsts = np.cumsum([0, *(len(segment.lattice) + 1 for segment in segments)])
    for place in spot(costs, term.sounds, term.most_misfit, _MOST_SPOTS):
        at = int(np.searchsorted(firsts, place.start, "right")) - 1
        yield segments[at], place.moved(-int(firsts[at]))


def _hits(segment: Segment, term: Term, spots: Sequence[Spot]) -> list[Hit]:
    """Where either transcript has the term, and then the spots that lie elsewhere."""
    hits: list[Hit] = []

    def is_free(start: int, end: int) -> bool:
        return not any(hit.start < end and start < hit.end for hit in hits)

    for run in (*_runs(segment.tokens, term), *_runs(segment.first, term)):
        start, end = run[0].start, run[-1].end
        if is_free(start, end):
            evidence = _written_evidence(term, run)
            hits.append(Hit(segment, start, end, f"written_{segment.kind}", evidence))
    for place in spots:
        start, end = place.start, place.end
        if is_free(start, end):
            evidence = sound_evidence(term, place, segment.first)
            hits.append(Hit(segment, start, end, f"sounded_{segment.kind}", evidence))
    return hits


def _runs(tokens: Sequence[Token], term: Term) -> Iterator[Sequence[Token]]:
    """Words that spell the term, however divided. The last may be a possessive."""
    wanted = term.letters
    for first, opening in enumerate(tokens):
        letters, last = opening.letters, first
        while (
            letters
            and wanted.startswith(letters)
            and letters != wanted
            and last + 1 < len(tokens)
        ):
            last += 1
            letters += tokens[last].letters or "?"
        is_possessive = letters == f"{wanted}s" and tokens[last].text.endswith("'s")
        if letters == wanted or is_possessive:
            yield tokens[first : last + 1]


def _add_cache_evidence(hits: Sequence[Hit]) -> None:
    """A rare word comes in bursts, so a good hit makes its neighbours likelier."""
    good_by_recording: dict[int, list[Hit]] = defaultdict(list)
    for hit in filter(_is_good, hits):
        good_by_recording[hit.segment.recording.id].append(hit)
    for hit in hits:
        has_good_neighbour = any(
            abs(other.segment.start - hit.segment.start) < _NEARBY_SECONDS
            for other in good_by_recording[hit.segment.recording.id]
            if other is not hit
        )
        hit.evidence["cache"] = float(has_good_neighbour)


def _is_good(hit: Hit) -> bool:
    """Written in the transcript, or a close fit where an OOV is not unlikely."""
    if hit.model.startswith("written"):
        return True
    return hit.evidence["misfit_per_phone"] < 0.5 and hit.evidence["oov"] > -1
