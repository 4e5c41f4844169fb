"""Fill responses and their transfers with the settled entries' kept columns."""

import logging
import re
from collections.abc import Mapping
from typing import Any

from rasa.core.nlg import NaturalLanguageGenerator
from rasa.shared.core.trackers import DialogueStateTracker

from agent.conversation.action_call import GROUNDING_SLOT
from agent.conversation.entry_values import (
    as_dialled,
    settled_values,
    with_blanks_worded,
)
from agent.rasa_plugin.current_turn import TURN
from recognizer.domain import Domain

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_log = logging.getLogger(__name__)


class EntryResponses(NaturalLanguageGenerator):
    """Wraps a bot's own generator, so that `{person_extension}` needs no slot."""

    def __init__(self, generator: NaturalLanguageGenerator, domain: Domain) -> None:
        self._generator, self._domain = generator, domain

    async def generate(
        self,
        utter_action: str,
        tracker: DialogueStateTracker,
        output_channel: str,
        **kwargs: Any,
    ) -> dict[str, Any] | None:
        """The filled response, or None if the domain has none of that name."""
        slots = tracker.current_slot_values()
        values = settled_values(slots.get(GROUNDING_SLOT), self._domain)
        texts = {
            name: value or ""
            for name, value in values.items()
            if slots.get(name) is None and not isinstance(value, dict)
        }
        response = await self._generator.generate(
            utter_action, tracker, output_channel, **texts | kwargs
        )
        if not response:
            _warn_if_wanted(utter_action)
            return response
        if "" in texts.values() and isinstance(response.get("text"), str):
            response["text"] = with_blanks_worded(response["text"])
        metadata = response.get("metadata")
        if isinstance(metadata, dict) and metadata.get("transfer") is not None:
            metadata["transfer"] = _target(str(metadata["transfer"]), values)
            if turn := TURN.get():
                turn.targets.add(metadata["transfer"])
            if not metadata["transfer"]:
                _log.warning("%s: the entry has no value to transfer to", utter_action)
        return response


def _warn_if_wanted(response: str) -> None:
    """Rasa drops a response that it cannot find, without a word."""
    turn = TURN.get()
    if turn and (action := turn.wanted_responses.get(response)):
        _log.warning("%s: the domain has no response %r to give", action, response)


def _target(template: str, values: Mapping[str, Any]) -> str:
    """Empty unless entries fill it, since a slot may hold the caller's words."""
    if not all(
        isinstance(values.get(name), str) and values[name].strip()
        for name in _PLACEHOLDER.findall(template)
    ):
        return ""
    target = _PLACEHOLDER.sub(lambda found: as_dialled(values[found[1]]), template)
    return " ".join(target.split())
