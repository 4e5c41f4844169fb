"""A first name and a surname that are both listed, but not together."""

from agent.conversation.grounding import decide
from agent.conversation.settings import DialogueSettings
from agent.understanding.heard import Clip, Name, Phrase
from agent.understanding.people_list import People
from lexicon_db import Entry, Lexicon, Match

JASONS = [Entry(at, "person", f"Jason {last}") for at, last in enumerate("ABCDEF")]
KAREN = Entry(9, "person", "Karen Buzzelli")


def spoken(text, start, entries):
    matches = tuple(Match(entry, 0.98 / len(entries)) for entry in entries)
    name = Name("person", text, matches, clip=Clip("one", 0, 1))
    return Phrase(text, start, start + len(text), "person", name=name)


def test_the_bearer_of_the_rarer_half_is_confirmed(tmp_path):
    people = People(Lexicon(tmp_path / "a.db"), "person")
    halves = [spoken("jason", 0, JASONS), spoken("buzzelli", 6, [KAREN])]
    (phrase,) = people.joined(halves, "jason buzzelli")
    decision = decide(phrase.name.matches, DialogueSettings())
    assert (decision.move, decision.entries) == ("confirm", (KAREN,))
