"""Mock callers who speak in real time, and note when they hear the agent."""

import asyncio
import time
from collections import deque
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import aiohttp
import numpy as np

from agent.calls.pcm import from_pcm, to_pcm
from benchmarks.line_audio import (
    AUDIBLE,
    BROWSER_RATE,
    FRAME_SECONDS,
    RATE,
    Clip,
    for_browser,
    on_the_line,
)
from tests.support.callers import AsteriskCaller
from tests.support.serving import Served

_JITTER_BUFFER = 0.02  # seconds that a frame may be late without being missed
_NEXT_PROMPT = 6.5  # after so long a silence, the agent asks if the caller is there
_LEAST_WAIT = 3.5  # for a reply, before the next question
_LONGEST_WAIT = 20.0  # of a caller who waits for the reply
_HEARD_OF_A_REPLY = 3.0  # seconds, before such a caller asks again
_ECHO_GAIN = 0.1  # 20 dB down
_OWN_SOUND = 0.1  # no reply to a question can begin sooner than this after it
_LISTENS_FOR = 2.0  # a question that came sooner would be heard as more of the last


@dataclass
class Heard:
    """What all the callers met."""

    delays: list[float] = field(default_factory=list)
    gaps: list[float] = field(default_factory=list)
    unanswered: int = 0

    def add(self, frames: list[tuple[float, bytes]], waited: float) -> None:
        """Frames of audio, each with its arrival in seconds after a question's end."""
        first_sound, runs_out = None, 0.0
        for arrived, frame in frames:
            if arrived < _OWN_SOUND:
                continue
            if first_sound and arrived > runs_out + _NEXT_PROMPT:
                break
            if first_sound and arrived > runs_out + _JITTER_BUFFER:
                self.gaps.append(arrived - runs_out)
                runs_out = arrived
            plays = runs_out if first_sound else max(runs_out, arrived)
            loud = np.flatnonzero(np.abs(from_pcm(frame)) > AUDIBLE)
            if not first_sound and len(loud):
                first_sound = plays + loud[0] / RATE
            runs_out = plays + FRAME_SECONDS
        self.unanswered += first_sound is None
        self.delays.append(first_sound or waited)


def with_wait(clip: Clip, every: float) -> np.ndarray:
    """A question, and the hiss until the next one."""
    wait = max(_LEAST_WAIT, every - len(clip.samples) / RATE)
    return on_the_line([clip.samples, wait])


class Speakerphone:
    """Mixes what the caller hears back into what they send."""

    def __init__(self, delay: float) -> None:
        self._delay = np.zeros(round(delay * RATE), np.float32)
        self._coming = np.zeros(0, np.float32)

    def hear(self, samples: np.ndarray) -> None:
        """Queue the echo of a frame of the reply."""
        before = self._coming if len(self._coming) else self._delay
        self._coming = np.concatenate([before, _ECHO_GAIN * samples])

    def with_echo(self, frame: np.ndarray) -> np.ndarray:
        """The caller's next frame, as the line carries it."""
        echo, self._coming = np.split(self._coming, [len(frame)])
        return frame + np.pad(echo, (0, len(frame) - len(echo)))


async def call_by_audiosocket(
    served: Served,
    script: Sequence[Clip],
    every: float,
    heard: Heard,
    echo: float | None = None,
) -> None:
    """AudioSocket queues nothing, so any lateness in the server is heard.

    If `every` is 0, the caller waits for each reply, and listens to some of it. If the
    agent hangs up, they dial again, so that every question is put to it.
    """
    unasked = deque(script)
    while unasked:
        await _ask_until_hang_up(served, unasked, every, heard, echo)


async def _ask_until_hang_up(
    served: Served, unasked: deque[Clip], every: float, heard: Heard, echo: float | None
) -> None:
    caller = await AsteriskCaller.dial(served.ports["audiosocket"])
    frames: list[tuple[float, bytes]] = []
    phone = Speakerphone(echo) if echo else None

    async def listen() -> None:
        while (frame := await caller.next_frame())[0]:
            frames.append((time.monotonic(), frame[1]))
            if phone:
                phone.hear(from_pcm(frame[1]))

    def say(frame: np.ndarray) -> None:
        if not listening.done():
            caller.say(phone.with_echo(frame) if phone else frame)

    def has_heard_enough() -> bool:
        if listening.done():
            return True
        first = next((at for at, _ in frames if at > ends + _OWN_SOUND), None)
        return first is not None and time.monotonic() > first + _HEARD_OF_A_REPLY

    listening = asyncio.create_task(listen())
    await _in_real_time(on_the_line([1.0]), RATE, say)
    while unasked:
        clip = unasked.popleft()
        ends = time.monotonic() + len(clip.samples) / RATE
        if every:
            await _in_real_time(with_wait(clip, every), RATE, say)
        else:
            line = on_the_line([clip.samples, _LONGEST_WAIT])
            await _in_real_time(line, RATE, say, until=has_heard_enough)
        heard.add([(at - ends, frame) for at, frame in frames], time.monotonic() - ends)
        frames.clear()
        if listening.done():
            break
    listening.cancel()
    caller.hang_up()


async def names_heard_by_browser(
    served: Served, script: Sequence[Clip], every: float | None
) -> list[bool]:
    """Whether each question's towns were heard right, which the page's calls tell.

    With no `every`, each is sent at once, and the next when it has been answered.
    Questions that are left when the agent hangs up, or is busy, count as wrong.
    """
    results = []
    with suppress(ConnectionError):
        async for is_right in _towns_heard(served, script, every):
            results.append(is_right)
    return results + [False] * (len(script) - len(results))


async def _towns_heard(
    served: Served, script: Sequence[Clip], every: float | None
) -> AsyncIterator[bool]:
    turns: list[dict[str, Any]] = []  # since the question began
    is_replying = asyncio.Event()
    async with (
        aiohttp.ClientSession() as http,
        http.ws_connect(served.url("/v1/call")) as socket,
    ):

        async def listen() -> None:
            async for message in socket:
                event = message.json() if isinstance(message.data, str) else {}
                if event.get("type") == "turn" and "explain" in event:
                    turns.append(event["explain"])
                elif isinstance(message.data, bytes) and turns:
                    is_replying.set()
            is_replying.set()  # nothing more will come

        def say(samples: np.ndarray) -> Any:
            return socket.send_bytes(to_pcm(samples))

        listening = asyncio.create_task(listen())
        for clip in script:
            samples = for_browser(with_wait(clip, every or 0))
            if every:
                await _in_real_time(samples, BROWSER_RATE, say)
            else:
                is_replying.clear()
                await say(samples)
                await is_replying.wait()
                await say(for_browser(on_the_line([_LISTENS_FOR])))
            entities = turns[-1]["entities"] if turns else []
            turns.clear()
            towns = {town.name for town in clip.question.towns}
            yield towns == {entity["name"] for entity in entities}
        listening.cancel()


async def _in_real_time(
    samples: np.ndarray,
    rate: int,
    say: Callable[[np.ndarray], Any],
    until: Callable[[], bool] = lambda: False,
) -> None:
    began, size = time.monotonic(), round(rate * FRAME_SECONDS)
    for start in range(0, len(samples), size):
        await asyncio.sleep(began + (start + size) / rate - time.monotonic())
        if sending := say(samples[start : start + size]):
            await sending
        if until():
            return
