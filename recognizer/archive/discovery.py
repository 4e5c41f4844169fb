"""From OOV spans to proposals: words found in documents, and unexplained sounds.

The sure words around each span pick passages of the documents. The unknown words there
are tried against the sound, and then weighed by Whisper's decoder (`recovery.py`).
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import mode
from typing import Literal, NamedTuple

from lexicon_db.sounds.dictionary import dictionary
from recognizer.archive.candidates import Candidates
from recognizer.archive.contents import Place, Segment, Token, tokens_to_json
from recognizer.archive.documents import Documents
from recognizer.archive.grouping import LEAST_PHONES, MOST_SPANS, groups_by_sound
from recognizer.archive.normalizing import bare
from recognizer.archive.posteriors import best_phones
from recognizer.archive.proposals import Proposal, propose, stored_proposals
from recognizer.archive.recovery import redecode, splice
from recognizer.archive.storage import Archive
from recognizer.archive.tagger import label_between
from recognizer.archive.transcript_writer import Transcriber
from recognizer.archive.unknown_stretches import LIKELY_OOV, oov_spans

Known = Callable[[str], bool]  # whether the lexicon or the domain has a word or name


class _Sighting(NamedTuple):
    place: Place
    spelling: str
    label: str | None
    score: float
    phones: tuple[str, ...] = ()


def discover_words(
    archive: Archive,
    documents: Documents,
    transcriber_for: Callable[[str | None], Transcriber],
    known: Known,
    quick: bool = False,
    progress: Callable[[float], object] = float,
) -> int:
    """Correct each transcript from its first version, and propose the new words.

    Gives the number of corrections.
    """
    sightings: dict[str, list[_Sighting]] = defaultdict(list)
    corrections = 0
    one_of_each = {each.vocabulary: each for each in archive.recordings()}
    for vocabulary, recording in one_of_each.items():
        source = None if vocabulary is None else archive.vocabulary_text(recording)
        transcriber = transcriber_for(source)
        candidates = Candidates(
            _segments(archive, vocabulary), documents, transcriber.lacks
        )
        for segment in _segments(archive, vocabulary):
            guesses = list(candidates.guesses(segment))
            if quick or not guesses:
                tokens, accepted = splice(segment, guesses)
            else:
                audio = archive.audio(segment)
                tokens, accepted = redecode(segment, audio, guesses, transcriber)
            archive.correct(segment, tokens)
            written = {(token.text, token.start) for token in tokens}
            for guess in accepted:
                word = guess.token
                if guess.changes and (word.text, word.start) in written:
                    corrections += 1
                if guess.changes or not _is_ordinary(word):
                    sightings[word.text].append(_sighting(segment, tokens, [word]))
            progress(segment.seconds)
    found = [
        _proposal("word", seen) for text, seen in sightings.items() if not known(text)
    ]
    propose(archive, ["word"], found)
    return corrections


def discover_sounds(archive: Archive, known: Known) -> None:
    """Propose the spans that recur, and that no document or lexicon explains."""
    explained = _explained_places(archive)
    seen = []
    for segment in _with_hindsight(archive):
        for span in oov_spans(segment.tokens, LIKELY_OOV):
            if _touches(span, explained[segment.id]) or _is_familiar(span, known):
                continue
            sighting = _sighting(segment, segment.tokens, span)
            if len(sighting.phones) >= LEAST_PHONES:
                seen.append(sighting)
    seen = seen[-MOST_SPANS:]
    groups = groups_by_sound([sighting.phones for sighting in seen])
    proposals = [_proposal("sound", [seen[at] for at in group]) for group in groups]
    propose(archive, ["sound"], proposals)


def _explained_places(archive: Archive) -> dict[int, list[Place]]:
    """By segment, where a document, the operator or a caller told what was said."""
    explained: dict[int, list[Place]] = defaultdict(list)
    for proposal in stored_proposals(archive, None):
        is_settled_sound = proposal.kind == "sound" and proposal.state != "pending"
        if proposal.kind == "word" or is_settled_sound:
            for place in proposal.places:
                explained[place.segment].append(place)
    for _, outcome in archive.outcomes():
        if outcome.result in ("confirmed", "repaired"):
            explained[outcome.segment].append(outcome.place)
    return explained


def _touches(span: Sequence[Token], places: Sequence[Place]) -> bool:
    return any(token.overlap(start, end) for token in span for _, start, end in places)


def _is_familiar(span: Sequence[Token], known: Known) -> bool:
    return all(
        token.confidence > 0.5 and (known(token.text) or _is_ordinary(token))
        for token in span
    )


def _segments(archive: Archive, vocabulary: int | None) -> Iterator[Segment]:
    return (
        segment
        for segment in _with_hindsight(archive)
        if segment.recording.vocabulary == vocabulary
    )


def _with_hindsight(archive: Archive) -> Iterator[Segment]:
    """Every segment, with each name that the caller rejected marked as an OOV."""
    rejected = {
        outcome.segment: outcome
        for _, outcome in archive.outcomes()
        if outcome.result == "rejected" and outcome.heard
    }
    for segment in archive.segments():
        if outcome := rejected.get(segment.id):
            first = [
                replace(token, confidence=0.05, oov=0.95)
                if token.written == outcome.heard
                else token
                for token in segment.first
            ]
            segment = replace(segment, first_json=tokens_to_json(first))
        yield segment


def _is_ordinary(token: Token) -> bool:
    return token.written.islower() and token.text in dictionary()


def _sighting(
    segment: Segment, tokens: Sequence[Token], span: Sequence[Token]
) -> _Sighting:
    start, end = span[0].start, span[-1].end
    return _Sighting(
        Place(segment.id, start, end),
        " ".join(bare(token.written) for token in span if token.letters),
        label_between(tokens, start, end),
        span[0].confidence,
        best_phones(segment.lattice[start:end]),
    )


def _proposal(kind: Literal["word", "sound"], seen: Sequence[_Sighting]) -> Proposal:
    spelling = mode(sighting.spelling for sighting in seen)
    places = [sighting.place for sighting in seen]
    labels = [sighting.label for sighting in seen if sighting.label]
    # A label needs a third of the sightings to have one.
    label = mode(labels) if 3 * len(labels) >= len(seen) else None
    if kind == "sound":
        phones = " ".join(seen[0].phones)
        return Proposal(kind, spelling, places, label=label, phones=phones)
    score = round(max(sighting.score for sighting in seen), 3)
    return Proposal(kind, spelling, places, label=label, score=score)
