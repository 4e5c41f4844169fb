"""Piper's own process: `python -m agent.calls.voice.worker FOLDER`.

It reads one JSON request a line: {"id", "clause", "due"} for a clause's first piece,
{"id", "due"} for its next, and {"id"} to cancel. It answers each with a numbered piece
of 16-bit audio, which is empty after the clause's end. It always works for the caller
who will run out of audio first, so a long reply never holds up the start of another.
"""

import json
import os
import queue
import signal
import struct
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

HEADER = struct.Struct("<II")  # request id, bytes of audio
RATE = 22050


def main(folder: Path) -> None:
    """Serve requests until the input is closed."""
    from agent.calls.voice.synthesizer import Synthesizer

    # These are for the server, which closes our input once its replies are finished.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the audio

    synthesizer = Synthesizer(folder)
    jobs: dict[int, Iterator[np.ndarray]] = {}
    by_deadline: queue.PriorityQueue[tuple[float, int]] = queue.PriorityQueue()

    def take_requests() -> None:
        try:
            for request in map(json.loads, sys.stdin):
                if "clause" in request:
                    jobs[request["id"]] = synthesizer.synthesize(request["clause"])
                if "due" in request:
                    by_deadline.put((time.monotonic() + request["due"], request["id"]))
                else:
                    jobs.pop(request["id"], None)
        finally:
            os._exit(0)

    threading.Thread(target=take_requests, daemon=True).start()
    while True:
        _, number = by_deadline.get()
        samples = next(jobs.get(number, iter(())), None)
        if samples is None:
            jobs.pop(number, None)
            _write(output, number, b"")
        else:
            levels = np.clip(samples, -1, 1) * 32767
            _write(output, number, levels.astype("<i2").tobytes())


def _write(output: BinaryIO, number: int, audio: bytes) -> None:
    try:
        output.write(HEADER.pack(number, len(audio)) + audio)
        output.flush()
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
