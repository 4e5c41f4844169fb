"""From what the passes found to the names and words of a transcript."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from recognizer.acoustic.utterance import Utterance
from recognizer.graph.grammar import Kind
from recognizer.results import Entity, Reading, Transcript, Word
from recognizer.scoring.circumstances import contests
from recognizer.scoring.confidence import Contest
from recognizer.scoring.disputes import evidence_for_ours
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import Stretch
from recognizer.scoring.hypothesis import Hypothesis
from recognizer.scoring.near_names import needs_a_witness
from recognizer.scoring.typed_form import with_final_mark
from recognizer.scoring.weights import Weights, chance
from recognizer.scoring.word_choice import ChosenWord, choose_words
from recognizer.settings import TUNED, Settings

_READINGS = 12


@dataclass(frozen=True, eq=False)
class Report:
    """The hypothesis that is reported, its names, and the words chosen."""

    findings: Findings
    weights: Weights
    hypothesis: Hypothesis
    contests: Sequence[Contest]  # all that were held, also for names not kept
    kept: Sequence[Contest]
    words: Sequence[ChosenWord]

    @classmethod
    def of(cls, findings: Findings, weights: Weights, settings: Settings) -> "Report":
        """Report the leader, or a name that was asked for and lost to other words."""
        hypothesis = findings.hypotheses[0]
        held = contests(findings, hypothesis)
        kept = [
            found
            for found in held
            if found.confidence(weights) >= _least(found, findings, settings)
        ]
        if not hypothesis.names and (answer := offered_answer(findings)):
            held = contests(findings, answer)
            least = _least_to_offer(hypothesis, settings)
            if held[0].confidence(weights) >= least:
                hypothesis, kept = answer, held
        positions = {found.winner.position for found in kept}

        def chance_of_ours(stretch: Stretch) -> float:
            evidence = evidence_for_ours(stretch, hypothesis, findings)
            return chance(weights.words, evidence)

        words = choose_words(hypothesis, positions, findings.free, chance_of_ours)
        return cls(findings, weights, hypothesis, held, kept, words)

    def transcript(self, utterance: Utterance) -> Transcript:
        """All but what the passes themselves have to tell."""
        words = tuple(self._words(utterance))
        readings = self.findings.hypotheses[:_READINGS]
        return Transcript(
            text=" ".join(word.text for word in words),
            first_pass="",
            words=words,
            entities=tuple(self._entity(found, utterance) for found in self.kept),
            readings=tuple(Reading(each.text, each.probability) for each in readings),
            written=with_final_mark("".join(word.typed for word in self.words).strip()),
        )

    def agreement(self, position: int) -> float:
        """The probability of the hypotheses that have the term at `position`."""
        term = self.hypothesis.terms[position]
        sharing = (each for each in self.findings.hypotheses if term in each.terms)
        return min(1.0, sum(each.probability for each in sharing))

    def _entity(self, found: Contest, utterance: Utterance) -> Entity:
        name = found.winner
        return Entity(
            name.class_name,
            name.name.spoken,
            *utterance.times(name.start, name.end),
            confidence=found.confidence(self.weights),
            matches=found.matches(self.weights),
            region_heard=name.region,
        )

    def _words(self, utterance: Utterance) -> Iterator[Word]:
        names = {
            found.winner.position: found.confidence(self.weights) for found in self.kept
        }
        last_end = 0.0
        for word in self.words:
            start, end = utterance.times(*word.frames)
            start = max(start, last_end)
            last_end = end = max(start, end)
            if word.position is None:
                yield Word(word.text, start, end, word.probability)
                continue
            term = self.hypothesis.terms[word.position]
            if term.kind is Kind.NAME:
                confidence = names.get(word.position, 0.0)
            else:
                confidence = self.agreement(word.position)
            class_name = None if term.kind is Kind.OTHER else term.class_name
            yield Word(word.text, start, end, confidence, class_name, term.value)


def offered_answer(findings: Findings) -> Hypothesis | None:
    """The best hypothesis that is just a name of the class that was asked for."""
    for hypothesis in findings.hypotheses:
        names = hypothesis.names
        if hypothesis.evidence["bare"] and names[0].class_name == findings.expect:
            return hypothesis
    return None


def _least(found: Contest, findings: Findings, settings: Settings) -> float:
    """A doubtful name may not displace Whisper's words, except where a name is due.

    One is due if it was asked for, or in a sentence that is wholly the domain's. Less
    is asked of a person's name or one with a number, since Whisper garbles those.
    """
    evidence = found.evidence
    has_witness = needs_a_witness(found.winner, findings.styles)
    is_answer = evidence["bare"] and (evidence["asked_for"] or has_witness)
    has_its_place = evidence["surprise_here"] < TUNED.name_due_surprise
    looks_like_one = has_its_place or evidence.get("written_as_name")
    is_due = is_answer or (looks_like_one and (has_witness or not evidence["strays"]))
    if found.among_any_words and evidence.get("written_as_name"):
        is_due = True
    if evidence.get("written_otherwise_surely", 0) > TUNED.sure_words and not is_answer:
        is_due = False
    if findings.free and not is_due:
        return max(settings.least_confidence, TUNED.least_against_words)
    return settings.least_confidence


def _least_to_offer(leader: Hypothesis, settings: Settings) -> float:
    """One of the domain's own sentences, such as "help", gives way less easily."""
    if any(term.kind is Kind.OTHER for term in leader.terms):
        return settings.least_confidence
    return TUNED.least_against_words
