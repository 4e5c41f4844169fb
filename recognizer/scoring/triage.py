"""Which dear stages an utterance needs: rescoring, free text, a larger model."""

import math
from collections.abc import Sequence
from statistics import fmean

from recognizer.decoding.lattice import Path
from recognizer.decoding.passes import Pass
from recognizer.graph.grammar import Kind, Term
from recognizer.results import Context, Word
from recognizer.scoring.free_words import FreeWord, stretches
from recognizer.scoring.hypothesis import Hypothesis
from recognizer.scoring.reporting import Report
from recognizer.settings import TUNED, Settings


def is_mostly_foreign(first: Pass, paths: Sequence[Path]) -> bool:
    """True for a sentence with words that the domain lacks, and that is no one name.

    Looking for names in it is a waste until Whisper has guessed those words.
    """
    steps, terms = paths[0].steps, first.terms(paths[0])
    if not any(term.kind is Kind.OTHER for term in terms):
        return False
    return steps[-1].end - steps[0].start > TUNED.longest_name_frames


def is_safe(
    hypotheses: Sequence[Hypothesis], context: Context, settings: Settings
) -> bool:
    """True if Whisper has nothing to add: the passes agree on names that fit well."""
    leader = hypotheses[0]
    if not leader.terms or leader.is_dictation:
        return True
    rivals = _rivals(hypotheses)
    if not leader.evidence["agreed"] or rivals >= math.exp(-settings.safe_margin):
        return False
    # A state alone gives Whisper too little: Oklahoma becomes "oh it's my helmet".
    kinds = [(term.kind, term.class_name) for term in leader.terms]
    if kinds == [(Kind.MEMBER, context.expect)]:
        return True
    return bool(leader.names) and all(
        heard.misfit < TUNED.safe_misfit * len(heard.phones) for heard in leader.names
    )


def is_confirmed(hypotheses: Sequence[Hypothesis], free: list[FreeWord] | None) -> bool:
    """True if Whisper, left to itself, wrote the very names that lead by far."""
    leader = hypotheses[0]
    if not free or not leader.names or _rivals(hypotheses) > TUNED.confirmed_rivals:
        return False
    places = {heard.position for heard in leader.names}
    return all(
        stretch.agreed and stretch.words[0].written[0].isupper()
        for stretch in stretches(leader, free)
        if places.intersection(stretch.terms)
    )


def worth_rescoring(
    hypotheses: Sequence[Hypothesis], context: Context, settings: Settings
) -> list[Hypothesis]:
    """The leaders, and the best names too if a name was asked for."""
    if hypotheses[0].names:
        best = hypotheses[: settings.rescored]
    else:
        best = hypotheses[: TUNED.plain_paths]
        answers = [
            each
            for each in hypotheses[TUNED.plain_paths :]
            if each.evidence["bare"] and each.names[0].class_name == context.expect
        ]
        best = [*best, *answers][: settings.rescored]
    least = best[0].probability * math.exp(-TUNED.rescoring_beam)
    return [each for each in best if each.probability >= least]


def is_astray(hypotheses: Sequence[Hypothesis], first_pass: Sequence[Term]) -> bool:
    """True if words were said that the domain lacks, so that Whisper must guess them.

    The signs are Whisper's doubt about the words around the names, or about names where
    the first pass heard unknown words; or that nothing fitted at all.
    """
    if not hypotheses:
        return True
    leader = hypotheses[0]
    doubt = leader.stray_shortfall
    if any(term.kind is Kind.OTHER for term in first_pass):
        doubt += sum(name.shortfall or 0.0 for name in leader.names)
    return doubt > TUNED.astray_shortfall or bool(first_pass and not leader.terms)


def has_doubtful_words(leader: Hypothesis, context: Context) -> bool:
    """True if Whisper would write some word otherwise, or a name that stands alone.

    A region that fits vouches for a name, and so does having just been asked for it.
    """
    if leader.stray_shortfall > TUNED.doubtful_shortfall:
        return True
    if not leader.names and leader.shortfalls:
        # The domain has so many words that some fit any speech, in an unlikely order.
        return fmean(leader.surprises) > TUNED.foreign_surprise
    return any(
        (heard.shortfall or 0.0) > TUNED.doubtful_name_shortfall
        for heard in leader.names
        if heard.in_region <= 0
        and not (leader.evidence["bare"] and heard.class_name == context.expect)
    )


def words_of_fitting_names(hypotheses: Sequence[Hypothesis]) -> set[str]:
    """The words of the leader's names that fit the sound, or lie in the region said."""
    return {
        word
        for leader in hypotheses[:1]
        for heard in leader.names
        if heard.in_region > 0 or heard.misfit < TUNED.fair_misfit * len(heard.phones)
        for word in heard.name.spoken.split()
    }


def is_settled(report: Report, settings: Settings) -> bool:
    """True if a larger model is unlikely to hear other names or other words."""
    return are_names_settled(report, settings) and _are_words_settled(report)


def wants_a_larger_model(
    report: Report, first_pass: Sequence[Word], context: Context, settings: Settings
) -> bool:
    """As `is_settled` says, except for speech that is mostly outside the domain.

    The smaller Whisper writes that worse than it thinks, which matters to a transcript.
    A dialogue wants only names from it.
    """
    free, foreign = report.findings.free, _foreign_seconds(first_pass)
    if not free or not foreign or not are_names_settled(report, settings):
        return not is_settled(report, settings)
    if context.verbatim:
        other_words = len(report.words) - len(report.kept)
        return other_words > 1 or not _are_words_settled(report)
    may_name = report.kept or any(word.is_capitalized for word in free)
    whole = sum(word.end - word.start for word in first_pass)
    least = max(TUNED.off_topic_seconds, TUNED.off_topic_share * whole)
    is_off_topic = foreign > least and not may_name
    return not is_off_topic and not _are_words_settled(report)


def _foreign_seconds(first_pass: Sequence[Word]) -> float:
    """How long the unknown words last, or 0 if the domain's own last longer."""
    foreign = sum(word.end - word.start for word in first_pass if word.text == "<unk>")
    familiar = sum(word.end - word.start for word in first_pass) - foreign
    return foreign if foreign > familiar else 0.0


def are_names_settled(report: Report, settings: Settings) -> bool:
    """True if each name is either sure, or too unlikely to matter."""
    for found in report.contests:
        confidence = found.confidence(report.weights)
        is_negligible = found not in report.kept and confidence < TUNED.negligible
        if confidence < settings.sure and not is_negligible:
            return False
    return True


def _are_words_settled(report: Report) -> bool:
    kept = {found.winner.position for found in report.kept}
    words = [word for word in report.words if word.position not in kept]
    if report.findings.free is not None:
        # Beside sure names the other words matter less, and waiting matters more.
        most = TUNED.word_errors_beside_names if kept else TUNED.settled_word_errors
        return sum(1 - word.probability for word in words) < most
    if kept:
        return True
    places = (word.position for word in words if word.position is not None)
    return all(report.agreement(at) > TUNED.settled_agreement for at in places)


def _rivals(hypotheses: Sequence[Hypothesis]) -> float:
    """The probability of other names than the leader's."""
    leading = _answer(hypotheses[0])
    return sum(each.probability for each in hypotheses if _answer(each) != leading)


def _answer(hypothesis: Hypothesis) -> list[tuple[str, ...]]:
    """Its names, by sound: Whisper cannot choose between homophones."""
    return [heard.phones for heard in hypothesis.names]
