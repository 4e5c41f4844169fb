"""Run a dialogue on its own event loop, since Rasa and Redis block theirs."""

import asyncio
import threading
from collections.abc import Coroutine
from typing import Any, TypeVar

from agent.conversation.turns import Caller, Completeness, Said, Speech, Turn
from agent.rasa_plugin.rasa_dialogue import RasaDialogue
from recognizer import Audio
from recognizer.cascade import Glance

T = TypeVar("T")


class ThreadedDialogue:
    """A `Dialogue` on a thread of its own. Hearing and judging skip its queue."""

    def __init__(self, dialogue: RasaDialogue) -> None:
        self.inner = dialogue
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(
            target=self._loop.run_forever, name="dialogue", daemon=True
        )
        self._thread.start()

    async def introduce(self, sender: str, caller: Caller) -> None:
        """Say who is calling, before or after the greeting."""
        await self._on_its_loop(self.inner.introduce(sender, caller))

    async def greet(self, sender: str) -> Turn:
        """Open a conversation."""
        return await self._on_its_loop(self.inner.greet(sender))

    async def hear(self, sender: str, audio: Audio) -> Speech:
        """Recognize, in the light of the last question."""
        return await self.inner.hear(sender, audio)

    async def glance(self, sender: str, audio: Audio) -> Glance:
        """The quick first part of `hear`."""
        return await self.inner.glance(sender, audio)

    async def finish(self, sender: str, glance: Glance) -> Speech:
        """The rest of `hear`."""
        return await self.inner.finish(sender, glance)

    async def judge(self, sender: str, speech: Speech) -> Completeness:
        """Whether the caller seems to have finished."""
        return await self.inner.judge(sender, speech)

    async def respond(self, sender: str, said: Said) -> Turn:
        """Take one turn."""
        return await self._on_its_loop(self.inner.respond(sender, said))

    async def propose(self, sender: str, said: Said) -> Turn | None:
        """Take a turn that may yet be taken back, unless it has an effect outside."""
        return await self._on_its_loop(self.inner.propose(sender, said))

    async def take_back(self, sender: str) -> bool:
        """Undo the last turn, if `propose` took it."""
        return await self._on_its_loop(self.inner.take_back(sender))

    async def end(self, sender: str) -> None:
        """Forget a conversation and its audio."""
        await self._on_its_loop(self.inner.end(sender))

    async def close(self) -> None:
        """Let the turns in progress finish, then stop."""
        if not self._loop.is_closed():
            await self._on_its_loop(_others_done())
            self._loop.call_soon_threadsafe(self._loop.stop)
            await asyncio.to_thread(self._thread.join)
            self._loop.close()
            self.inner.close()

    async def _on_its_loop(self, work: Coroutine[Any, Any, T]) -> T:
        running = asyncio.run_coroutine_threadsafe(work, self._loop)
        # Shielded, so that a caller who hangs up does not leave a turn half taken.
        return await asyncio.shield(asyncio.wrap_future(running))


async def _others_done() -> None:
    others = asyncio.all_tasks() - {asyncio.current_task()}
    await asyncio.gather(*others, return_exceptions=True)
