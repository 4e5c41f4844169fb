"""Stop a recognition whose result is no longer wanted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

from onnxruntime import RunOptions

run_options: ContextVar[RunOptions | None] = ContextVar("run_options", default=None)


@contextmanager
def stoppable() -> Iterator[Callable[[], None]]:
    """Gives a function that makes Whisper raise at its next operation, in all work begun inside the block.

    Tasks and `asyncio.to_thread` carry the block's context with them.
    """
    options = RunOptions()
    options.log_severity_level = 4  # being stopped is no error
    token = run_options.set(options)
    try:
        yield partial(setattr, options, "terminate", True)
    finally:
        run_options.reset(token)
