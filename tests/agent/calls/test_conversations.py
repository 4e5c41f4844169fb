import pytest

from agent.calls.conversations import Conversations
from agent.calls.metrics import Metrics
from agent.calls.settings import CallSettings
from agent.turns import Turn
from tests.support.scripted import GREETING, ScriptedDialogue


@pytest.mark.parametrize(("shared", "ended"), [(False, ["a"]), (True, [])])
async def test_a_replica_does_not_end_what_another_may_be_continuing(shared, ended):
    dialogue, metrics = ScriptedDialogue(), Metrics()
    conversations = Conversations(dialogue, CallSettings(max_conversations=1), metrics, shared=shared)
    for sender in "ab":
        await conversations.respond(sender, "hi")
    assert dialogue.ended == ended
    assert metrics.registry.get_sample_value("whistlestop_conversations") == 1


async def test_a_call_greets_only_a_conversation_that_is_new_or_has_said_goodbye():
    dialogue = ScriptedDialogue()
    conversations = Conversations(dialogue, CallSettings(), Metrics())
    await conversations.respond("a", "hi")
    assert (await conversations.greet("a")).reply != GREETING
    dialogue.script.append(Turn("", "Goodbye.", "other", ends_call=True))
    await conversations.respond("a", "bye")
    assert (await conversations.greet("a")).reply == GREETING
