"""Audio in; words and names out."""

import importlib
from typing import TYPE_CHECKING, Any

from recognizer.results import Context, Entity, Transcript, Word

if TYPE_CHECKING:
    from recognizer.audio import Audio
    from recognizer.recognizer import Recognizer
    from recognizer.utterance import Utterance

__all__ = ["Audio", "Context", "Entity", "Recognizer", "Transcript", "Utterance", "Word"]


def __getattr__(name: str) -> Any:
    """Import numba and onnxruntime only for those who ask: reading a domain needs neither."""
    if name in ("Audio", "Recognizer", "Utterance"):
        return getattr(importlib.import_module(f"recognizer.{name.lower()}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
