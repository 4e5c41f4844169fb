"""What an archive asks of whatever writes its transcripts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from recognizer.archive.records import Segment, Token
from recognizer.audio import Audio
from recognizer.utterance import Utterance


@dataclass(frozen=True)
class Opinion:
    """The result of decoding a segment again with some guessed words to choose from."""

    support: Sequence[float]  # for each guess, on a log scale
    tokens: Sequence[Token] = ()  # the whole new transcript, if the other words were free to change too


class Transcriber(Protocol):
    @property
    def text(self) -> str | None:
        """What its closed vocabulary was built from, if it has one."""

    def transcribe(self, utterance: Utterance) -> list[Token]: ...

    def lacks(self, word: str) -> bool:
        """Is this word outside its vocabulary?"""

    def reconsider(self, segment: Segment, audio: Audio | None, guesses: Sequence[Token]) -> Opinion: ...


def transcriber_for(text: str | None, model: str = "base", threads: int = 2) -> Transcriber:
    if text is None:
        from recognizer.archive.open_vocabulary import OpenVocabulary

        return OpenVocabulary(model, threads)
    from recognizer.archive.closed_vocabulary import ClosedVocabulary

    return ClosedVocabulary(text)
