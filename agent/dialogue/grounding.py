"""The grounding policy: whether to act on a name, confirm it, or ask for more. It is pure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from agent.dialogue.settings import DialogueSettings
from lexicon_db import Entry, Match

Move = Literal["accept", "confirm", "choose", "ask_region", "unknown"]


@dataclass(frozen=True)
class Decision:
    move: Move
    entries: tuple[Entry, ...] = ()


def decide(matches: Sequence[Match], settings: DialogueSettings) -> Decision:
    """What to do about a ranked list of entries. The name is doubted first, then which of its bearers is meant."""
    names = _by_name(matches)
    if not names or _total(names[0]) < settings.offer:
        return Decision("unknown")
    best, sure = names[0], _total(names[0]) >= settings.accept
    if not _dominates(best, settings):
        if sure and _total(best[:2]) >= settings.dominance * _total(best) and len(best) == 2:
            return Decision("choose", (best[0].entry, best[1].entry))
        return Decision("ask_region")
    if sure:
        return Decision("accept", (best[0].entry,))
    if len(names) > 1 and names[1][0].confidence >= settings.rival:
        return Decision("choose", (best[0].entry, names[1][0].entry))
    return Decision("confirm", (best[0].entry,))


def _by_name(matches: Sequence[Match]) -> list[list[Match]]:
    """Matches grouped by name, likeliest first. Namesakes in one region, which no question could part, are one."""
    names: dict[str, dict[str | None, Match]] = {}
    for match in sorted(matches, key=lambda match: -match.confidence):
        regions = names.setdefault(match.entry.name, {})
        kept = regions.get(match.entry.region)
        regions[match.entry.region] = Match(kept.entry, kept.confidence + match.confidence) if kept else match
    groups = [sorted(regions.values(), key=lambda match: -match.confidence) for regions in names.values()]
    return sorted(groups, key=lambda group: -_total(group))


def _dominates(namesakes: Sequence[Match], settings: DialogueSettings) -> bool:
    first, *others = namesakes
    if first.confidence >= settings.dominance * _total(namesakes):
        return True
    size, next_size = first.entry.population or 0, max(other.entry.population or 0 for other in others)
    return size >= settings.dominant_population and size >= settings.dominant_ratio * next_size


def _total(matches: Sequence[Match]) -> float:
    return sum(match.confidence for match in matches)
