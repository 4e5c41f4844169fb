"""An answer to "Do you mean …?" settles it only if it was clearly heard."""

import pytest

from agent.conversation.evidence import Evidence
from agent.conversation.inquiry import Inquiry
from agent.conversation.repair import Repair
from agent.conversation.settings import DialogueSettings
from agent.understanding.heard import Clip, Heard, Name, Phrase
from agent.understanding.vocabulary import Vocabulary
from lexicon_db import Entry, Lexicon, Match
from recognizer.domain.definition import Domain, NameClass

DOSES = Entry(1, "item", "Atenolol 50 mg"), Entry(2, "item", "Atenolol 100 mg")
PEOPLE = Entry(3, "item", "Patrick O'Brien"), Entry(4, "item", "Katherine O'Brien")
FIFTY = Entry(-1, "item", "50 mg", population=1000)  # as the recognizer expects it


@pytest.fixture
def repair(tmp_path):
    redecoded = [Match(DOSES[1], 0.99)]
    evidence = Evidence(Lexicon(tmp_path / "a.db"), lambda *_: redecoded)
    vocabulary = Vocabulary(Domain(None, {"item": NameClass("item")}, ()))
    return Repair(evidence, vocabulary, DialogueSettings(), {})


def choice(entries):
    return Inquiry("item", question="choose", offered=entries, among=entries)


def naming(text, matches, channel="speech"):
    clip = Clip(text, 0, 1) if channel == "speech" else None
    name = Name("item", text, tuple(Match(*each) for each in matches), clip=clip)
    return Heard(text, (Phrase(text, 0, len(text), "item", name=name),), channel)


@pytest.mark.parametrize(
    ("entries", "heard", "is_settled"),
    [
        (DOSES, naming("fifty milligrams", [(FIFTY, 0.95)]), True),
        (DOSES, naming("fifty milligrams", [(FIFTY, 0.5)]), False),
        (DOSES, Heard("fifty", channel="speech"), False),
        (DOSES, Heard("fifty"), True),
        (PEOPLE, naming("patrick", [(PEOPLE[0], 0.9)]), True),
        (PEOPLE, naming("patrick", [(PEOPLE[0], 0.8)]), False),
        (PEOPLE, naming("patrick", [(PEOPLE[0], 0.6), (PEOPLE[1], 0.35)]), False),
        (PEOPLE, naming("patricia", [(PEOPLE[0], 0.8)], "text"), False),
    ],
)
def test_a_doubtful_answer_is_confirmed(repair, entries, heard, is_settled):
    after = repair.answered(choice(entries), heard)
    if is_settled:
        assert after.entry == entries[0]
    else:
        assert (after.entry, after.question) == (None, "confirm")
        assert after.offered == entries[:1]


@pytest.mark.parametrize("text", ["not Patrick", "no, not the first one"])
def test_refusing_one_of_two_offers_the_other(repair, text):
    words = tuple(Phrase(word, 0, 0) for word in text.lower().split())
    after = repair.answered(choice(PEOPLE), Heard(text, words))
    assert (after.question, after.offered) == ("confirm", PEOPLE[1:])


def test_an_earlier_sure_try_does_not_vouch_for_another_dose(repair):
    first = naming("atenolol fifty", [(DOSES[0], 0.95)]).names[0]
    asked = Inquiry("item", (first,), rejected=DOSES[:1])
    heard = naming("atenolol fifty", [(DOSES[0], 0.3), (DOSES[1], 0.2)])
    after = repair.told(asked, heard, heard.names[0])
    assert (after.entry, after.offered) == (None, DOSES[1:])
