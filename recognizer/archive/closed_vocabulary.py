"""Transcribe with only a given text's words. Any other is `<oov>` until discovered."""

from collections.abc import Sequence

import numpy as np

from lexicon_db import pronounce
from recognizer.acoustic.utterance import Utterance
from recognizer.archive.contents import OOV, Segment, Token
from recognizer.archive.logistic import log_odds
from recognizer.archive.normalizing import PRONUNCIATIONS, sounds_of
from recognizer.archive.posteriors import costs_of, pack, unpack, voiced_part
from recognizer.archive.spotting import Spot, spot
from recognizer.archive.transcript_writer import Opinion
from recognizer.audio import Audio
from recognizer.decoding.passes import Pass, Slot
from recognizer.first_pass import FirstPass
from recognizer.graph.grammar import Kind
from recognizer.graph.text import UNKNOWN, text_domain
from recognizer.graph.tree import Sounds
from recognizer.oov.confusion import Bin, confusion_network
from recognizer.oov.detectors import detect, score_between

_GUESS_COST = 7.0  # a guessed word pays this where the OOV word pays for its phones
_ANY_MISFIT = 1e3
# The weights were fitted with these.
_SETTINGS = {"oov_model": "dictionary", "oov_detector": "entry-cost"}


class ClosedVocabulary:
    """A `Transcriber` that decodes phones with a trigram of one text."""

    def __init__(self, text: str) -> None:
        self.text = text
        domain = text_domain(text.splitlines())
        self._words = frozenset(domain.vocabulary)
        self._first_pass = FirstPass.of_text(domain, **_SETTINGS)

    def transcribe(self, utterance: Utterance) -> list[Token]:
        """The words of the best path, with `<oov>` for those outside the text."""
        first = self._first_pass.decode(utterance)
        return self._tokens(first, confusion_network(first), pack(utterance.posteriors))

    def lacks(self, word: str) -> bool:
        """Whether the word is outside the text's vocabulary."""
        return word not in self._words

    def reconsider(
        self, segment: Segment, audio: Audio | None, guesses: Sequence[Token]
    ) -> Opinion:
        """Decode again, with the guesses wherever an unknown word may stand."""
        texts = sorted({guess.text for guess in guesses})
        sounds = Sounds.of(pronounce(text, PRONUNCIATIONS) for text in texts)
        slot = Slot(UNKNOWN, Kind.NAME, texts, sounds, np.full(len(texts), _GUESS_COST))
        # This decoder reads only the posteriors.
        no_audio = Audio(np.zeros(0, np.float32), 16_000)
        utterance = Utterance(no_audio, unpack(segment.lattice))
        second = self._first_pass.adding([slot]).decode(utterance)
        bins = confusion_network(second)
        support = [log_odds(min(1.0, _posterior(guess, bins))) for guess in guesses]
        return Opinion(support, self._tokens(second, bins, segment.lattice))

    def _tokens(
        self, decoded: Pass, bins: Sequence[Bin], lattice: np.ndarray
    ) -> list[Token]:
        spans = detect(decoded, self._first_pass.settings.oov_detector)
        costs = costs_of(lattice)
        tokens = []
        for each in bins:
            oov = score_between(spans, each.start, each.end)
            if each.best.is_unknown:
                start, end = voiced_part(lattice, each.start, each.end)
                tokens.append(Token(OOV, OOV, start, end, confidence=0.0, oov=oov))
            else:
                tokens.append(_known_word(each, costs, oov))
        return tokens


def _known_word(slot: Bin, costs: np.ndarray, oov: float) -> Token:
    """The bin's best word, timed by where its phones fit within the bin."""
    text = slot.best.text
    spots = spot(costs[slot.start : slot.end], sounds_of(text), _ANY_MISFIT, count=1)
    place = spots[0].moved(slot.start) if spots else Spot(0.0, slot.start, slot.end)
    confidence = min(1.0, slot.words.get(slot.best, 0.0))
    return Token(text, text, place.start, place.end, confidence, oov, place.misfit)


def _posterior(guess: Token, bins: Sequence[Bin]) -> float:
    chances = [
        chance
        for each in bins
        if guess.overlap(each.start, each.end)
        for term, chance in each.words.items()
        if term.text == guess.text
    ]
    return max(chances, default=0.0)
