"""Audio in; words and names out."""

from recognizer.audio import Audio

__all__ = ["Audio"]
