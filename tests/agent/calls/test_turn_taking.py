"""Who speaks when. The caller's audio is the only clock, so these take no real time."""

import asyncio
import logging
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from agent.calls.call import NOT_TRANSFERRED
from agent.calls.capacity import Capacity
from agent.calls.conversations import Conversations
from agent.calls.line import Key
from agent.calls.metrics import Metrics
from agent.calls.switchboard import Switchboard
from agent.conversation.turns import Caller, Keys, Turn
from tests.support.callers import hiss, speech
from tests.support.scripted import PATIENT, ScriptedDialogue, ToneVoice, until

RATE, FRAME = 8000, 160
SETTINGS = replace(PATIENT, final_pause=1.4)
TRANSFER = Turn("", "One moment.", "answer", ends_call=True, transfer="4101")


@cache
def word():
    """Half a second of speech, with no silence at its end."""
    samples = speech("Alaska")
    return samples[: np.flatnonzero(np.abs(samples) > 0.03)[-1]]


class Phone:
    """A line, and the caller at its end. A reply lasts until `hear_out`."""

    transport, rate, number = "test", RATE, "+15555550100"

    def __init__(self):
        self.dialogue, self.voice = ScriptedDialogue(), ToneVoice()
        self.metrics, self.recorded = Metrics(), []
        self.playing, self.clears, self.transfers = [], 0, []
        self.can_transfer = True
        self._sent, self._heard_out = asyncio.Queue(), asyncio.Event()

    async def incoming(self):
        while (item := await self._sent.get()) is not None:
            yield item

    async def play(self, samples):
        self.playing.append(samples)

    async def played(self):
        self._heard_out.clear()
        await self._heard_out.wait()

    async def clear(self):
        self.playing, self.clears = [], self.clears + 1

    async def show(self, turn, audio):
        pass

    async def transfer(self, target):
        self.transfers.append(target)
        return self.can_transfer

    async def send(self, item):
        self._sent.put_nowait(item)
        for _ in range(12):
            await asyncio.sleep(0)

    async def stream(self, samples):
        for start in range(0, len(samples), FRAME):
            await self.send(samples[start : start + FRAME])

    async def say(self, text, then=0.0):
        self.dialogue.words = lambda audio: text
        await self.stream(np.concatenate([word(), hiss(then)]))

    async def pause(self, seconds):
        await self.stream(hiss(seconds))

    async def wait_for_reply(self):
        """How long it took."""
        for frames in range(200):
            if self.playing:
                return frames * FRAME / RATE
            await self.stream(hiss(0.02))
        raise AssertionError("no reply came")

    async def hear_out(self):
        await self.pause(0.1)
        self.playing = []
        self._heard_out.set()
        await self.pause(0.1)

    @property
    def turns(self):
        return [said.transcript.text for said in self.dialogue.turns]

    def count(self, name):
        return self.metrics.registry.get_sample_value(f"whistlestop_{name}_total")


@asynccontextmanager
async def calling(greeting=None, voice=None, greeted=True):
    phone = Phone()
    phone.dialogue.greeting = greeting or phone.dialogue.greeting

    def record(sender, utterance, turn):
        phone.recorded.append(turn.heard)

    conversations = Conversations(phone.dialogue, SETTINGS, phone.metrics, record)
    switchboard = Switchboard(conversations, voice or phone.voice, Capacity(1))
    phone.call = asyncio.create_task(switchboard.connect(phone))
    try:
        await until(lambda: phone.playing)
        if greeted:
            await phone.pause(0.6)
            await phone.hear_out()
        yield phone
    finally:
        await phone.send(None)
        await phone.call
        await conversations.close()


@pytest.mark.parametrize(
    ("text", "wait"),
    [
        ("weather in nome", SETTINGS.quick_pause),
        ("<unk> nome", SETTINGS.closing_pause),
        ("weather in", SETTINGS.unfinished_pause),
    ],
)
async def test_the_words_decide_how_long_a_pause_ends_the_turn(text, wait):
    async with calling() as phone:
        await phone.say(text)
        assert await phone.wait_for_reply() == pytest.approx(wait + 0.03, abs=0.08)
        assert (len(phone.dialogue.audio), phone.dialogue.finished) == (1, [text])


async def test_a_comma_after_words_that_stop_short_costs_only_a_first_reading():
    async with calling() as phone:
        await phone.say("weather in", then=0.4)
        await phone.say("weather in nome")
        await phone.wait_for_reply()
        assert len(phone.dialogue.audio) == 2
        assert phone.dialogue.finished == phone.turns == ["weather in nome"]


async def test_an_interruption_that_stops_short_costs_only_a_first_reading():
    async with calling(greeted=False) as phone:
        await phone.pause(0.6)
        await phone.say("weather in", then=0.4)
        await phone.say("weather in nome")
        await phone.pause(0.6)
        await phone.wait_for_reply()
        assert "weather in" not in phone.dialogue.finished
        assert phone.turns == ["weather in nome"]


async def test_a_caller_who_hesitates_is_not_talked_over():
    async with calling() as phone:
        await phone.say("weather in", then=1.2)
        await phone.say("weather in nome")
        await phone.wait_for_reply()
        assert phone.voice.spoken[1:] == ["You said weather in nome."]


async def test_spelled_letters_are_recognized_once():
    async with calling(Turn("", "Spell it.", "ask", slow_answer=True)) as phone:
        for letters in "n", "n o", "n o m":
            await phone.say(letters, then=0.7)
        await phone.wait_for_reply()
        assert (len(phone.dialogue.audio), phone.turns) == (1, ["n o m"])


async def test_going_on_just_after_the_reply_began_makes_one_turn_of_both_parts():
    async with calling() as phone:
        await phone.say("weather in nome", then=1.2)
        assert phone.playing
        await phone.say("weather in nome tomorrow")
        assert not phone.playing
        await phone.wait_for_reply()
        await phone.hear_out()
    assert phone.dialogue.taken_back == ["weather in nome"]
    assert phone.turns == phone.recorded == ["weather in nome tomorrow"]
    both = phone.dialogue.turns[0].utterance.samples
    assert np.sum(both**2) == pytest.approx(2 * np.sum(word() ** 2), rel=0.03)


async def test_speech_later_in_the_reply_is_a_turn_of_its_own():
    async with calling() as phone:
        await phone.say("weather in nome", then=2)
        await phone.say("no rome")
        await phone.wait_for_reply()
        assert (phone.turns, phone.clears) == (["weather in nome", "no rome"], 1)


async def test_a_key_does_not_take_the_turn_back():
    async with calling() as phone:
        await phone.say("weather in nome", then=0.5)
        await phone.send(Key("0"))
        await phone.send(Key("#"))
        await until(lambda: len(phone.dialogue.turns) == 2)
        assert phone.dialogue.turns[1] == Keys("0")


@pytest.mark.parametrize("aside", ["", "mm hm"], ids=["cough", "backchannel"])
@pytest.mark.parametrize("after", [0.6, 2], ids=["early", "late"])
async def test_an_aside_neither_ends_the_reply_nor_becomes_a_turn(aside, after):
    async with calling() as phone:
        await phone.say("weather in nome", then=after)
        for _ in range(SETTINGS.max_false_alarms + 1):
            await phone.say(aside, then=0.8)
            assert phone.playing
        await phone.hear_out()
        await phone.pause(1)
        assert phone.clears == SETTINGS.max_false_alarms
        assert phone.turns == ["weather in nome"]
        assert len(phone.voice.spoken) == 2


async def test_a_cough_into_the_silence_is_no_turn():
    async with calling() as phone:
        await phone.say("", then=1)
        assert (phone.turns, phone.playing) == ([], [])


async def test_a_turn_with_an_effect_outside_waits_until_it_is_final():
    async with calling() as phone:
        phone.dialogue.has_effect = lambda text: True
        await phone.say("book nome", then=1.2)
        assert phone.turns == []
        await phone.say("book nome tomorrow")
        assert await phone.wait_for_reply() >= SETTINGS.final_pause - 0.05
        assert (phone.turns, phone.dialogue.taken_back) == (["book nome tomorrow"], [])


async def test_a_transfer_follows_its_reply_once_the_turn_is_final(caplog):
    caplog.set_level(logging.INFO, "agent.calls.summary")
    async with calling() as phone:
        phone.dialogue.script.append(TRANSFER)
        await phone.say("ann lee", then=0.5)
        await phone.hear_out()
        assert phone.transfers == []
        await phone.pause(1)
        assert (phone.transfers, phone.call.done()) == (["4101"], True)
    assert list(phone.dialogue.callers.values()) == [Caller("test", phone.number)]
    (line,) = caplog.messages
    assert "turns=1" in line
    assert "ending=transfer" in line
    assert not any(secret in line for secret in ("5555550100", "4101", "ann"))


async def test_a_transfer_is_called_off_by_the_rest_of_the_name():
    async with calling() as phone:
        phone.dialogue.script.append(TRANSFER)
        await phone.say("ann lee", then=1.2)
        await phone.say("ann lee smith", then=2)
        assert (phone.transfers, phone.turns) == ([], ["ann lee smith"])


async def test_later_speech_does_not_stop_a_transfer_and_its_failure_is_told():
    async with calling() as phone:
        phone.can_transfer = False
        phone.dialogue.script.append(TRANSFER)
        await phone.say("ann lee", then=2)
        await phone.say("", then=1)
        assert phone.clears == 0
        await phone.hear_out()
        assert phone.transfers == ["4101"]
        assert phone.voice.spoken[-1] == NOT_TRANSFERRED.reply
        assert not phone.call.done()


class RecordedVoice:
    REPLY = "In Nome, Alaska tomorrow: partly cloudy, with a high of 54 degrees."

    async def speak(self, text, rate, names=()):
        yield speech(self.REPLY)


def echoed(delay):
    reply = speech(RecordedVoice.REPLY)
    line = hiss(len(reply) / RATE + 1)
    line[round(delay * RATE) :][: len(reply)] += 0.1 * reply
    return line


@pytest.fixture
def no_wall_clock(monkeypatch):
    """On a busy machine the wall clock could outrun the audio."""
    monkeypatch.setattr("agent.calls.echo.monotonic", lambda: 0.0)


@pytest.mark.parametrize("delay", [0.1, 0.21, 0.3])
async def test_our_own_echo_does_not_interrupt(delay, no_wall_clock):
    async with calling(voice=RecordedVoice(), greeted=False) as phone:
        await phone.stream(echoed(delay))
        assert (phone.clears, phone.dialogue.audio) == (0, [])


async def test_the_same_sound_is_speech_when_we_did_not_make_it():
    async with calling() as phone:
        await phone.stream(echoed(0.2))
        assert phone.dialogue.audio


async def test_a_caller_is_heard_through_the_echo(no_wall_clock):
    async with calling(voice=RecordedVoice(), greeted=False) as phone:
        line = echoed(0.2)[: 2 * RATE]
        line[-RATE // 2 :] += 0.5 * speech("Boston, please.")[: RATE // 2]
        await phone.stream(line)
        assert phone.clears == 1
