import asyncio
import os
import sys
from threading import Event

import numpy as np
import pytest

from agent.calls.conversations import Conversations
from agent.calls.metrics import Metrics
from agent.calls.priority import CORES, at_low_priority, usable_cores
from agent.calls.settings import CallSettings
from agent.conversation.turns import Turn
from recognizer import Audio, Utterance
from recognizer.acoustic import whisper_graph
from recognizer.acoustic.model import AcousticModel
from recognizer.acoustic.runtime import session
from tests.support.scripted import GREETING, ScriptedDialogue
from tests.support.talking import workspace


@pytest.mark.parametrize(("shared", "ended"), [(False, ["a"]), (True, [])])
async def test_a_replica_does_not_end_what_another_may_be_continuing(shared, ended):
    dialogue, metrics = ScriptedDialogue(), Metrics()
    conversations = Conversations(
        dialogue, CallSettings(max_conversations=1), metrics, shared=shared
    )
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


async def test_a_recognition_that_is_given_up_stops_in_the_encoder():
    recognizer, begun, given_up, ended = (
        workspace().recognizer(),
        Event(),
        Event(),
        [],
    )

    def listen(audio):
        begun.set()
        given_up.wait(60)
        try:
            ended.append(recognizer.listen(audio))
        except Exception as error:
            ended.append(error)

    dialogue, audio = ScriptedDialogue(), Audio(np.zeros(8000, np.float32), 8000)
    dialogue.glance = lambda sender, audio: asyncio.to_thread(listen, audio)
    conversations = Conversations(dialogue, CallSettings(), Metrics())
    hearing = asyncio.ensure_future(conversations.glance("a", audio))
    await asyncio.to_thread(begun.wait, 60)
    hearing.cancel()
    await asyncio.sleep(0.01)
    given_up.set()
    await asyncio.wait([hearing])
    await conversations.glance("a", audio)
    assert "terminate" in str(ended[0])
    assert isinstance(ended[1], Utterance)


async def test_whisper_keeps_to_one_core_while_there_are_more_callers_than_cores(
    monkeypatch,
):
    model, threads_used = AcousticModel("base", threads=2), []
    monkeypatch.setattr(
        whisper_graph,
        "session",
        lambda path, threads: threads_used.append(threads) or session(path, threads),
    )
    dialogue, audio = ScriptedDialogue(), Audio(np.zeros(8000, np.float32), 8000)
    dialogue.glance = lambda sender, audio: at_low_priority(model.listen, audio)
    conversations = Conversations(dialogue, CallSettings(), Metrics())
    for caller in range(CORES):
        await conversations.greet(str(caller))
    await conversations.glance("0", audio)
    await conversations.greet("one more")
    await conversations.glance("0", audio)
    conversations.settings = CallSettings(lively=0)
    await conversations.glance("0", audio)
    assert threads_used == [2, 1, 2]


@pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux keeps a priority for each thread"
)
async def test_recognition_yields_to_the_event_loop():
    before = os.nice(0)
    assert await at_low_priority(os.nice, 0) == min(before + 5, 19)
    assert os.nice(0) == before


@pytest.mark.parametrize(
    ("quota", "cores"), [("50000 100000", 1), ("max 100000", None), ("", None)]
)
def test_a_container_has_only_the_cores_of_its_quota(tmp_path, quota, cores):
    (tmp_path / "cpu.max").write_text(quota)
    unlimited = usable_cores(tmp_path / "missing")
    assert usable_cores(tmp_path / "cpu.max") == (cores or unlimited)
