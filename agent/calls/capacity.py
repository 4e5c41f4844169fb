"""How much work is taken on at once."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager


class BusyError(Exception):
    """There is no room. It is raised at once, so that work in progress is unharmed."""

    def __init__(self) -> None:
        super().__init__("all lines are busy; please try again in a moment")


class Capacity:
    """Counts the slots in use, and refuses work beyond a limit."""

    def __init__(self, limit: int) -> None:
        self.used = 0
        self.closing = False
        self.limit = limit
        self._empty = asyncio.Event()

    @property
    def is_full(self) -> bool:
        """Whether the next `slot` would be refused."""
        return self.closing or self.used >= self.limit

    @contextmanager
    def slot(self) -> Iterator[None]:
        """Hold a slot for the block, or raise BusyError."""
        if self.is_full:
            raise BusyError
        self.used += 1
        self._empty.clear()
        try:
            yield
        finally:
            self.used -= 1
            if not self.used:
                self._empty.set()

    async def drain(self) -> None:
        """Take nothing more, and wait for what is in progress."""
        self.closing = True
        if self.used:
            await self._empty.wait()
