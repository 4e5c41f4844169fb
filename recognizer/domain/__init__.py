"""What a domain folder says about speech: its classes of names, closed word lists and sentences."""

from recognizer.domain.loader import load_domain
from recognizer.domain.model import Domain, NameClass, Sentence

__all__ = ["Domain", "NameClass", "Sentence", "load_domain"]
