"""`rasa_sdk` actions that see a turn as the confirmation form does.

Subclass `ConversationAction` in a domain's actions.py, and write `act` in place of
`run`. Its `call` has the turn's names and phrases (`heard`), the settled entries
(`entry`), the domain's responses (`say`), `now` and `caller`, and replies through `set`
and `utter`. In `prepare`, `services.once(make)` makes a client once, and
`services.demo` tells whether `--demo` was given.

To see a form's turns first, subclass `FormValidation` with a `form_name`, and with a
`NameForm` of your own as `form`.

If all actions are of these kinds and the only policy is `RulePolicy`, a tracker keeps
just one turn.
"""

import asyncio
from typing import Any

from rasa_sdk import Action, Tracker
from rasa_sdk.executor import CollectingDispatcher

from agent.conversation.action_call import ActionCall
from agent.conversation.name_form import NameForm, ask_for, follow_up
from agent.conversation.serialization import load
from agent.conversation.services import Services
from agent.rasa_plugin.current_turn import HEARD, SERVICES, TURN
from agent.understanding.heard import Heard


class ConversationAction(Action):
    """An action that is given an `ActionCall`. It runs only in our process."""

    outside_effects = True  # False lets it run before the caller has surely finished
    seconds: float | None = None  # instead of the `action_seconds` setting

    def prepare(self, services: Services) -> None:
        """Runs once, at the start. Raise `InputError` for a bad setting."""

    async def act(self, call: ActionCall) -> None:
        """Read the turn from `call`, and reply through it."""
        raise NotImplementedError

    async def run(
        self, dispatcher: CollectingDispatcher, tracker: Tracker, domain: Any
    ) -> list[dict[str, Any]]:
        """What `rasa_sdk` calls."""
        state = tracker.current_state()
        call = ActionCall(state, domain, SERVICES.get(), _heard(tracker))
        await self.act(call)
        dispatcher.messages += call.responses
        return call.events


class FormValidation(ConversationAction):
    """`validate_<form_name>`, done by `form`."""

    form_name = ""
    form = NameForm
    outside_effects = False
    seconds: float = 60.0  # decoding audio again may wait long for a busy processor

    def name(self) -> str:
        """The action's name in domain.yml."""
        if not self.form_name:
            raise NotImplementedError
        return f"validate_{self.form_name}"

    async def act(self, call: ActionCall) -> None:
        """It may decode audio or search the lexicon, so it leaves the event loop."""
        await asyncio.to_thread(self.form(self.form_name, call).validate)


class AskForName(ConversationAction):
    """`action_ask_<slot>`, for a slot that holds a name."""

    outside_effects = False

    def __init__(self, slot: str, class_name: str) -> None:
        self._slot, self._class_name = slot, class_name

    def name(self) -> str:
        """The action's name in domain.yml."""
        return f"action_ask_{self._slot}"

    async def act(self, call: ActionCall) -> None:
        """Ask for the name, or confirm or repair it."""
        ask_for(self._slot, self._class_name, call)


class FollowUp(ConversationAction):
    """`action_follow_up`."""

    outside_effects = False

    def name(self) -> str:
        """The action's name in domain.yml."""
        return "action_follow_up"

    async def act(self, call: ActionCall) -> None:
        """Hand a bare name or a "no" to the last form."""
        follow_up(call)


def _heard(tracker: Tracker) -> Heard:
    if turn := TURN.get():
        return turn.heard
    message = tracker.latest_message
    return load(Heard, message.get(HEARD) or {"text": message.get("text") or ""})
