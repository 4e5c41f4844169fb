"""The server's end of the pipe to Piper's process."""

import asyncio
import itertools
import json
import os
import sys
import time
from collections.abc import AsyncGenerator
from contextlib import suppress
from pathlib import Path
from typing import Any

from agent.calls.voice import worker
from agent.calls.voice.splitting import Clause

_BYTE_RATE = 2 * worker.RATE


class VoiceError(RuntimeError):
    """The synthesizer's process died. The next clause starts another."""


class PiperProcess:
    """Starts the process when it is first needed, and again if it dies."""

    def __init__(self, folder: Path) -> None:
        self.process: asyncio.subprocess.Process | None = None
        self._folder = folder
        self._numbers = itertools.count(1)
        self._waiting: dict[int, asyncio.Queue[bytes | None]] = {}
        self._reading: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()

    async def synthesize(
        self, clause: Clause, due: float
    ) -> AsyncGenerator[bytes, None]:
        """16-bit audio in pieces. The first is needed in `due` seconds.

        Each is made only when it is asked for, so an interruption wastes little.
        """
        await self.start()
        number = next(self._numbers)
        pieces = self._waiting[number] = asyncio.Queue()
        self._send({"id": number, "clause": clause, "due": due})
        runs_out = time.monotonic() + due
        try:
            while piece := await pieces.get():
                runs_out = max(runs_out, time.monotonic()) + len(piece) / _BYTE_RATE
                yield piece
                self._send({"id": number, "due": runs_out - time.monotonic()})
            if piece is None:
                raise VoiceError("the speech synthesizer stopped")
        finally:
            del self._waiting[number]
            self._send({"id": number})

    async def close(self) -> None:
        """End the process."""
        if self.process and self.process.stdin and self._reading:
            self.process.stdin.close()
            with suppress(ProcessLookupError):
                self.process.kill()  # it holds nothing worth saving
            await self._reading
            await self.process.wait()

    async def start(self) -> None:
        """Start the process, unless it is running."""
        async with self._starting:
            if self._reading and not self._reading.done():
                return
            # It starts in the package's parent, so that no other "agent" is found.
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", worker.__name__, str(self._folder.resolve())),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                cwd=Path(__file__).parents[3],
                env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
                limit=2**20,
            )
            assert self.process.stdout
            self._reading = asyncio.create_task(self._read(self.process.stdout))

    def _send(self, request: dict[str, Any]) -> None:
        if self.process and self.process.stdin and not self.process.stdin.is_closing():
            self.process.stdin.write(json.dumps(request).encode() + b"\n")

    async def _read(self, output: asyncio.StreamReader) -> None:
        try:
            while True:
                header = await output.readexactly(worker.HEADER.size)
                number, size = worker.HEADER.unpack(header)
                audio = await output.readexactly(size)
                if number in self._waiting:
                    self._waiting[number].put_nowait(audio)
        except asyncio.IncompleteReadError:
            for pieces in self._waiting.values():
                pieces.put_nowait(None)
