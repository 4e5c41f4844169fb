"""Waits for the caller's next turn, and decides by its meaning when that has ended."""

import time
from collections.abc import Awaitable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from agent.calls.conversations import Conversations
from agent.calls.endpointer import Ended, Started
from agent.calls.inbox import Closing, Inbox
from agent.calls.line import Key, Typed, Typing
from agent.calls.waiting import race
from agent.conversation.turns import Keys, Silence, Speech, Turn
from recognizer import Audio
from recognizer.cascade import Glance

T = TypeVar("T")

OPENINGS = (Started, Key, Typed)


@dataclass(eq=False)
class Sound:
    """The caller's audio up to a pause, and what has been made of it so far."""

    audio: Audio
    first_sound: float
    last_sound: float
    glance: Glance | None = None
    speech: Speech | None = None

    @property
    def seconds(self) -> float:
        """From the first sound to the last."""
        return self.last_sound - self.first_sound

    def followed_by(self, later: "Sound") -> "Sound":
        """Both as one. A long pause between them is shortened."""
        samples = np.concatenate([self.audio.samples, later.audio.samples])
        audio = Audio(samples, self.audio.rate)
        return Sound(audio, self.first_sound, later.last_sound)


@dataclass(frozen=True)
class Spoken:
    """A turn that was said aloud."""

    speech: Speech
    sound: Sound


CallerTurn = Spoken | Keys | Silence | str


class Listener:
    """Makes whole turns of the events in one call's inbox."""

    def __init__(self, inbox: Inbox, conversations: Conversations, sender: str) -> None:
        self._inbox = inbox
        self._conversations = conversations
        self._sender = sender
        self._settings = conversations.settings

    async def listen(self, asked: Turn) -> CallerTurn | None:
        """The answer to a turn, or None if the server closes first."""
        kinds = (*OPENINGS, Typing, Closing)
        deadline = time.monotonic() + self._settings.silence
        while True:
            match await self._inbox.take(kinds, max(0, deadline - time.monotonic())):
                case Started():
                    spoken = await self.rest_of_turn(await self._to_pause(), asked)
                    has_words = bool(spoken.speech.transcript.text)
                    if has_words or not self._is_brief(spoken.sound):
                        return spoken
                case Key(digit):
                    return await self._keys(digit, asked.keys_wanted)
                case Typed(text):
                    return text
                case Typing():
                    deadline = time.monotonic() + self._settings.silence
                case Closing():
                    return None
                case _:
                    return Silence()

    async def interruption(self) -> Sound | None:
        """The sound that has just begun, or None if it was a cough or an "mm-hm"."""
        sound = await self._next_sound()
        while self._is_brief(sound):
            is_aside = await self._unless_resumed(self._is_aside(sound))
            if is_aside is not None:
                return None if is_aside else sound
            sound = sound.followed_by(await self._next_sound())
        return sound

    async def rest_of_turn(self, sound: Sound, asked: Turn) -> Spoken:
        """Whatever the caller adds before their turn has ended belongs to it."""
        while self.has_room(sound):
            if speech := await self._unless_resumed(self._as_whole_turn(sound, asked)):
                return Spoken(speech, sound)
            sound = sound.followed_by(await self._next_sound())
        return Spoken(await self._recognized(sound), sound)

    async def goes_on(self, sound: Sound) -> bool:
        """Wait until a turn is final. True if the caller speaks again before that."""
        pause = self._pause(sound, self._settings.final_pause)
        await race(pause, self._inbox.wait_for(OPENINGS))
        return isinstance(self._inbox.peek(OPENINGS), Started)

    def has_room(self, sound: Sound) -> bool:
        """Whether more may be added to a turn."""
        longest = self._settings.max_utterance - self._settings.closing_pause
        return sound.audio.seconds < longest

    async def _as_whole_turn(self, sound: Sound, asked: Turn) -> Speech:
        """Recognize, and wait as long as the words call for."""
        settings = self._settings
        if asked.slow_answer:
            return await self._after_long_pause(sound, settings.slow_closing_pause)
        if self._conversations.is_crowded:
            # Most shorter pauses are only commas, and others need the cores.
            await self._pause(sound, settings.quick_pause)
        await self._until_worth_recognizing(sound)
        speech = await self._recognized(sound)
        verdict = await self._conversations.judge(self._sender, speech)
        patience = {"whole": settings.quick_pause, "short": settings.unfinished_pause}
        await self._pause(sound, patience.get(verdict, settings.closing_pause))
        return speech

    async def _after_long_pause(self, sound: Sound, seconds: float) -> Speech:
        await self._pause(sound, seconds - self._settings.recognition_lead)
        speech = await self._recognized(sound)
        await self._pause(sound, seconds)
        return speech

    async def _is_aside(self, sound: Sound) -> bool:
        await self._until_worth_recognizing(sound)
        speech = await self._roughly_recognized(sound)
        verdict = await self._conversations.judge(self._sender, speech)
        if speech.transcript.text and verdict != "backchannel":
            return False
        await self._pause(sound, self._settings.closing_pause)  # "okay, and tomorrow?"
        return True

    async def _until_worth_recognizing(self, sound: Sound) -> None:
        """Unless the first reading is whole, the caller will probably go on."""
        if sound.speech:
            return
        glance, settings = await self._glanced(sound), self._settings
        speech = Speech(glance.utterance, glance.transcript)
        verdict = await self._conversations.judge(self._sender, speech)
        waits = {"short": settings.closing_pause, "unsure": settings.quick_pause}
        await self._pause(sound, waits.get(verdict, 0.0))

    async def _glanced(self, sound: Sound) -> Glance:
        if not sound.glance:
            sound.glance = await self._conversations.glance(self._sender, sound.audio)
        return sound.glance

    async def _recognized(self, sound: Sound) -> Speech:
        if not sound.speech:
            glance = await self._glanced(sound)
            sound.speech = await self._conversations.finish(self._sender, glance)
            sound.glance = None
        return sound.speech

    async def _roughly_recognized(self, sound: Sound) -> Speech:
        """A reply that has been stopped does not wait for the larger model."""
        glance = await self._glanced(sound)
        speech = await self._conversations.finish(self._sender, glance, roughly=True)
        if not speech.transcript.hurried:
            sound.speech, sound.glance = speech, None
        return speech

    async def _unless_resumed(self, work: Awaitable[T]) -> T | None:
        """The result of some work, or None if the caller speaks before it is done."""
        result = await race(work, self._inbox.wait_for((Started,)))
        return None if self._inbox.peek((Started,)) else result

    async def _pause(self, sound: Sound, seconds: float) -> None:
        await self._inbox.wait_until(sound.last_sound + seconds)

    async def _next_sound(self) -> Sound:
        await self._inbox.take((Started,))
        return await self._to_pause()

    async def _to_pause(self) -> Sound:
        ended = await self._inbox.take((Ended,))
        assert isinstance(ended, Ended)
        return Sound(ended.audio, ended.first_sound, ended.last_sound)

    def _is_brief(self, sound: Sound) -> bool:
        return sound.seconds <= self._settings.brief_sound

    async def _keys(self, first: str, wanted: int | None) -> Keys:
        digits = first
        most = wanted or self._settings.max_keys
        while not digits.endswith("#") and len(digits) < most:
            key = await self._inbox.take((Key,), self._settings.between_keys)
            if not isinstance(key, Key):
                break
            digits += key.digit
        return Keys(digits.rstrip("#"))
