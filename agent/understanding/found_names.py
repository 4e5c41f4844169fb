"""The names found so far in a typed sentence, each under its span."""

from agent.understanding.heard import Name
from agent.understanding.typed_sentence import Sentence, Span

Found = dict[Span, Name]

# The confidence at which words that no list spells are like enough to one of its names.
NEAR_ENOUGH = 0.15


def look_up(sentence: Sentence, span: Span) -> Name:
    """Search the span's list for its words, in the region that follows them."""
    region = span.region.value if span.region else None
    return span.names.name(sentence.written(span.first, span.last), region)


def overlapping(span: Span, found: Found) -> list[Span]:
    """The spans found that share a token with this one, or with its region."""
    return [other for other in found if other.covered & span.covered]
