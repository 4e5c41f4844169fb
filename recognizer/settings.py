"""The recognizer's tuned numbers. Costs are in nats, and a frame is 40 ms."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from lexicon_db import InputError

WEIGHTS = Path(__file__).parent / "weights"
OOV_LOOPS = ("corpus", "dictionary", "names", "oracle", "multiphone")
_FILLERS = (
    "unique-phonemic",
    "individual-phonemic",
    "grouped-syllabic",
    "individual-syllabic",
)
OOV_MODELS = (
    *OOV_LOOPS,
    *(f"{f}-lm{n}" for f in _FILLERS for n in (1, 2, 3, 4)),
    "fragments",
    "learned",
)
OOV_DETECTORS = ("entry-cost", "active-words", "maxent", "crf")
CHOICES = {
    "oov_model": OOV_MODELS,
    "oov_detector": OOV_DETECTORS,
    "model": ("base", "small", "cascade"),
    "base_lexicon": ("ohtsuki", "tang"),
}


@dataclass(frozen=True)
class Settings:
    """What a domain's speech.yml, or `--set`, may override."""

    # Acoustics
    model: str = "cascade"  # or one size of Whisper alone
    threads: int = 2
    confusion_share: float = 0.3  # of each frame's belief, spread by learned confusions
    blank_cost: float = 1.0  # CTC would rather drop a faint phone than add one

    # First pass
    beam: float = 16.0
    max_active: int = 2000
    language_weight: float = 0.8
    oov_model: str = "dictionary"
    oov_detector: str = "entry-cost"
    oracle_words: tuple[str, ...] = ()  # that will be said, for the "oracle" model
    oov_cost: float = 1.0  # for entering the OOV word
    oov_weight: float = 0.6  # of the language model inside it
    other_cost: float = 4.0  # for entering a stretch of words from outside the domain
    other_weight: float = 0.5  # under `oov_weight`, so long stretches are not names
    frequent_cost: float = 0.5  # for entering the list of frequent names
    first_pass_paths: int = 50
    one_pass: bool = False  # the baseline: every name in one pass, and nothing after it
    never_frequent: tuple[str, ...] = ()  # names kept out of pass one, to test search

    # Search
    span_beam: float = 9.0  # a name this much dearer than the best path is searched for
    max_spans: int = 4
    search_beam: float = 14.0
    search_active: int = 1500
    garbage_cost: float = 3.0  # for each phone at a span's edge that the name omits
    phone_bonus: float = 1.0  # without it, short names crowd the shortlist
    cohort_cost: float = 4.0
    region_boost: float = 4.0
    population_exponent: float = 0.4
    shortlist: int = 500

    # Second pass
    second_beam: float = 22.0
    base_lexicon: str = "ohtsuki"  # or "tang": pass one's words, and those it drops
    guess_cost: float = 1.0  # for each word outside the domain that Whisper offers
    rescored: int = 14  # hypotheses shown to Whisper's decoder; 0 for none
    safe_margin: float = 5.5  # a leader this far ahead needs no rescoring
    least_confidence: float = 0.01  # below this, no name is reported
    sure: float = 0.85  # in the cascade, base settles names at least this probable

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in allowed:
                given, choices = getattr(self, name), ", ".join(allowed)
                raise InputError(f"{name} is {given!r}; choose from {choices}")
        for name in _POSITIVE:
            if not getattr(self, name) > 0:
                raise InputError(f"{name} must be more than 0")
        for field in fields(self):
            if field.type is int and not 0 <= getattr(self, field.name) <= 100_000:
                raise InputError(f"{field.name} must be between 0 and 100,000")
        if not 0 <= self.confusion_share <= 1:
            raise InputError("confusion_share must be between 0 and 1")

    @property
    def sizes(self) -> tuple[str, ...]:
        """The sizes of Whisper that may listen, in their order."""
        return ("base", "small") if self.model == "cascade" else (self.model,)

    @classmethod
    def of(cls, **overrides: Any) -> "Settings":
        """The defaults with some overridden. Raises InputError for an unknown name."""
        if unknown := sorted(overrides.keys() - {field.name for field in fields(cls)}):
            raise InputError(f"there is no recognizer setting {unknown[0]!r}")
        return cls(**overrides)


@dataclass(frozen=True)
class Tuned:
    """What the scoring weights were fitted around, and so is not for users to set."""

    # Priors
    earlier_region_gain: float = 6.0  # for an entry in a region named earlier
    named_gain: float = 12.0  # for an entry that the call has already settled on
    ongoing_topic_bonus: float = 3.0  # for the topic that the call is in
    topic_share: float = 0.8  # of a topic's mentions follow its own weights
    famous_population: int = 30_000  # fame counts from here
    added_name_gain: float = 3.0  # nats, for a bare name in a list of towns with sizes
    homophone_fame: float = 2.0  # of fame, on top of size, between homophones
    homophone_elsewhere_cost: float = 12.0  # for one outside the region said

    # Of `max_active`. A second pass follows, so neither pass needs as many tokens.
    active_share: float = 0.45

    # Second pass
    hesitation_cost: float = 4.0  # for an "um", wherever it stands
    faint_ending_cost: float = 2.0  # for a final /s/ or /z/ that was not heard
    proper_noun_cost: float = 10.0  # for a guess that Whisper wrote as a name
    unaided_cost: float = 2.0  # for <unk> when Whisper cannot guess: names come first
    compound_beam: float = 10.0  # more beam for people, junctions and doses
    named_paths: int = 32  # read from the lattice, differing in names or regions
    plain_paths: int = 4  # and differing in anything

    # Likely names that are tried in the place of a name that was heard
    swap_wordings: int = 2  # the leading hypotheses in which that is done
    swap_least_probability: float = 0.02  # of those
    swapped_names: int = 3  # of the frequent ones, and as many of Whisper's
    swap_beam: float = 16.0  # how much worse one may fit

    # What Whisper's decoder is asked
    longest_name_frames: int = 45  # longer speech with <unk> goes to Whisper first
    safe_misfit: float = 0.5  # for each phone, of a name that needs no rescoring
    fair_misfit: float = 0.8  # and of one that Whisper's words may not spell out
    confirmed_rivals: float = 0.15  # may be left to a name that Whisper wrote too
    rescoring_beam: float = 9.0  # hypotheses further behind are not rescored
    doubtful_shortfall: float = 3.0  # beyond this, Whisper writes its own text
    doubtful_name_shortfall: float = 5.0  # as it does beyond this, in a name
    foreign_surprise: float = 4.0  # and beyond this for each word, with no name
    astray_shortfall: float = 7.0  # beyond this, both passes run with its words

    # Between Whisper's words and ours
    name_due_surprise: float = 1.0  # of a name where the domain's sentences have one
    least_against_words: float = 0.2  # the confidence that a name needs elsewhere
    sure_words: float = 0.2  # and wherever Whisper's own words are this probable

    # The cascade
    negligible: float = 0.05  # an unreported name this unlikely is no cause for doubt
    settled_word_errors: float = 0.4  # expected among Whisper's words
    word_errors_beside_names: float = 2.0
    settled_agreement: float = 0.5  # of the hypotheses, on each of our own words
    off_topic_seconds: float = 2.8  # of <unk>, after which rough words may do
    off_topic_share: float = 0.8  # if that is this much of the speech

    # Repair
    repeat_weight: float = 0.7  # two tries at a name are alike, so not two witnesses


TUNED = Tuned()
_POSITIVE = (
    "threads",
    "beam",
    "max_active",
    "first_pass_paths",
    "search_beam",
    "search_active",
    "second_beam",
)
