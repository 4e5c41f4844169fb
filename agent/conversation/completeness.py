"""Whether a caller who has paused seems to have finished, judged by the words.

Rules settle the plain cases. For the rest, named evidence is weighed: how English
requests end, and how the domain's own sentences do. `training.turn_ends` fits the
weights.
"""

import json
import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from agent.conversation.commands import command_in, plain_words
from agent.conversation.grounding import decide
from agent.conversation.note import Note
from agent.conversation.sentence_ends import SentenceEnds, Symbols
from agent.conversation.settings import DialogueSettings
from agent.conversation.turns import Completeness
from recognizer import Transcript
from recognizer.domain import Domain
from recognizer.results import Word
from recognizer.scoring.typed_form import is_numeral

WEIGHTS = Path(__file__).with_name("completeness_weights.json")
_WHOLE = 0.6  # the chance of having finished above which a turn is whole
_SHORT = 0.4  # and below which it is waited for
_CLEARLY_SHORT = 0.15
_ALWAYS_ENDS = 0.8  # the share of the domain's sentences that overrules the weights
_MORE_NAMES = 0.3  # the chance of another name that leaves it to them

_BACKCHANNELS = frozenset(
    "mm mmm hm hmm mhm mmhm uh huh aha ah oh ok okay right alright yeah yep "
    "sure".split()
)
_FILLERS = frozenset("um umm uh er erm ah".split())
_SOUND_LIKE_I = frozenset({"aye", "eye"})
# No request ends in one of these, unless the domain has that very sentence.
_OPENERS = frozenset(
    "a an the my your to from in into on at for of with near about between and or but "
    "i id im whats hows wheres".split()
)
_MONTHS = frozenset(
    "january february march april june july august september october november "
    "december".split()
)
_DAYS = frozenset(
    "monday tuesday wednesday thursday friday saturday sunday today tomorrow "
    "tonight morning afternoon evening night".split()
)
_ORDINAL_ENDINGS = ("th", "first", "second", "third")
_LONGEST = 12  # words; longer turns count as this long
_SUREST = 0.01  # no count makes the domain's sentences surer than this


class Judge:
    """Judges the turns of one domain."""

    def __init__(self, domain: Domain, settings: DialogueSettings) -> None:
        self._settings = settings
        self._ends = SentenceEnds(domain)
        self._region_class = {n: each.regions for n, each in domain.classes.items()}

    def judge(self, transcript: Transcript, note: Note) -> Completeness:
        """The transcript may be a first pass's, with names that are still unknown."""
        if verdict := _by_rule(transcript.text, note):
            return verdict
        words = _words(transcript)
        symbols = _symbols(words)
        if symbols[-1] in _OPENERS and not self._ends.share_ending_at(symbols):
            return "short"
        may_take_region = bool(self._region_class.get(words[-1].class_name or ""))
        if may_take_region and self._needs_region(transcript, note):
            return "short"
        is_an_answer = bool(note.last.question)
        if is_an_answer and words[-1].class_name:
            return "whole"
        follows_up = is_an_answer or bool(note.named)
        chance = _weighed(self.evidence(words, follows_up))
        return self.verdict(words, follows_up, chance)

    def verdict(
        self, words: Sequence[Word], follows_up: bool, chance: float
    ) -> Completeness:
        """What to make of the weights' `chance` that these words are all."""
        if chance > _WHOLE or self._is_whole_in_domain(words, follows_up):
            return "whole"
        symbols = _symbols(words)
        has_names = self._ends.count_names(symbols) > 0
        ends_strangely = has_names and self._ends.chance_of_end(symbols) is None
        # The weights learned from typed requests, which are wordier than such turns.
        least = _CLEARLY_SHORT if follows_up or ends_strangely else _SHORT
        return "short" if chance < least else "unsure"

    def evidence(self, words: Sequence[Word], follows_up: bool) -> dict[str, float]:
        """What speaks for and against the end of a turn after these words."""
        symbols = _symbols(words)
        kinds = ["<s>", "<s>", *self._kinds(words)]
        names = self._ends.count_names(symbols)
        stage = f"{'later' if follows_up else 'first'} turn, {names} names"
        signs = [
            stage,
            f"{stage}, {min(len(words), _LONGEST) // 2 * 2} words",
            f"{stage}, ends {kinds[-1]}",
            f"ends {kinds[-2]} _",
            *(f"ends {' '.join(kinds[-length:])}" for length in (1, 2, 3)),
            *(f"{names} names, has {kind}" for kind in kinds if kind[0] == "{"),
        ]
        evidence = dict.fromkeys(signs, 1.0)
        more_names = self._ends.chance_of_more_names(symbols)
        evidence[f"{stage}, domain has more names"] = _log_odds(more_names)
        if (chance := self._ends.chance_of_end(symbols)) is None:
            evidence["domain lacks the last word"] = 1.0
        else:
            evidence["domain ends so"] = _log_odds(chance)
        if (share := self._ends.share_ending_at(symbols)) is not None:
            evidence[f"domain {'has' if share else 'goes on from'} the sentence"] = 1.0
        return evidence

    def _is_whole_in_domain(self, words: Sequence[Word], follows_up: bool) -> bool:
        """Whether they are a sentence of the domain that needs nothing more."""
        symbols = _symbols(words)
        share_ending = self._ends.share_ending_at(symbols) or 0.0
        if self._ends.count_names(symbols):
            lacks_names = self._ends.chance_of_more_names(symbols) > _MORE_NAMES
            return share_ending > 0 and not lacks_names
        if follows_up:
            return share_ending > 0 or self._kinds(words)[-1] == "{day}"
        return share_ending > _ALWAYS_ENDS

    def _kinds(self, words: Sequence[Word]) -> list[str]:
        kinds = [self._kind(word) for word in words]
        # A line often takes the "th" off a date, but "twenty" may well go on.
        if kinds[-2:] == ["{month}", "{number}"] and not words[-1].text.endswith("ty"):
            kinds[-1] = "{ordinal}"
        return kinds

    def _kind(self, word: Word) -> str:
        """The word, or what it is one of, in terms that suit any domain."""
        text = word.text.replace("'", "")
        if word.class_name in self._region_class:
            return "{name}"
        if word.class_name and word.class_name in self._region_class.values():
            return "{region}"
        if is_numeral(text):
            return "{ordinal}" if text.endswith(_ORDINAL_ENDINGS) else "{number}"
        if text in _MONTHS:
            return "{month}"
        return "{day}" if text in _DAYS else text

    def _needs_region(self, transcript: Transcript, note: Note) -> bool:
        """Whether the last name cannot be settled without its region."""
        if not transcript.entities:
            return False
        entity = max(transcript.entities, key=lambda entity: entity.end)
        was_offered = any(each.entry == entity.entry for each in note.last.places)
        if entity.region_heard or note.last.regions or was_offered:
            return False
        decision = decide(entity.matches, self._settings)
        if decision.move == "confirm":
            # The doubt is ours. The caller sees no need to say where a city lies.
            size = decision.entries[0].population or 0
            return size < self._settings.dominant_population
        return decision.move != "accept"


def _by_rule(text: str, note: Note) -> Completeness | None:
    """The verdict on words that mean the same in every domain."""
    words = plain_words(text).split()
    if not words:
        return "backchannel"
    if words == ["what"]:
        return "short"  # it begins a question far more often than it asks to repeat
    if command_in(text) or words == ["no"]:
        return "whole"
    if words[-1] in _FILLERS:
        return "short"
    wants_yes_or_no = note.last.expect == "confirm" or note.may_be_leaving
    if len(words) == 1 and words[0] in _SOUND_LIKE_I and not wants_yes_or_no:
        return "short"
    if _BACKCHANNELS.issuperset(words):
        return "whole" if wants_yes_or_no else "backchannel"
    if note.last.slow_answer:
        return "unsure"  # letters and digits come with pauses between them
    return None


def _words(transcript: Transcript) -> Sequence[Word]:
    return transcript.words or [Word(t, 0, 0, 1) for t in transcript.text.split()]


def _symbols(words: Sequence[Word]) -> Symbols:
    """The words as they would stand in one of the domain's sentences."""
    return tuple(
        f"{{{word.class_name}}}" if word.class_name else word.text.replace("'", "")
        for word in words
    )


def _log_odds(chance: float) -> float:
    chance = min(max(chance, _SUREST), 1 - _SUREST)
    return math.log(chance / (1 - chance))


def _weighed(evidence: dict[str, float]) -> float:
    weights = _weights()
    score = sum(weights.get(name, 0) * value for name, value in evidence.items())
    return (1 + math.tanh(score / 2)) / 2


@cache
def _weights() -> dict[str, float]:
    weights: dict[str, float] = json.loads(WEIGHTS.read_text("utf-8"))
    return weights
