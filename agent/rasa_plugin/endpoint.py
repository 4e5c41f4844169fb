"""The door for actions: Rasa's requests are answered in this process, or passed on."""

import asyncio
import inspect
import json
import logging
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import aiohttp
from rasa.core.actions.action import ActionExecutionRejection
from rasa.shared.exceptions import RasaException
from rasa.utils.endpoints import (
    ClientResponseError,
    EndpointConfig,
    read_endpoint_config,
)
from rasa_sdk import Action, Tracker, interfaces
from rasa_sdk.executor import CollectingDispatcher

from agent.conversation.action_call import GROUNDING_SLOT, name_slots
from agent.conversation.entry_values import kept_values, settled_values
from agent.conversation.services import Services
from agent.rasa_plugin.action_threads import ActionExitError, ActionThreads
from agent.rasa_plugin.current_turn import SERVICES, TURN, ActionFailed, NotFinal
from agent.rasa_plugin.folder_actions import described, installed_actions
from agent.rasa_plugin.own_validation import validate_both
from agent.rasa_plugin.sdk import (
    AskForName,
    ConversationAction,
    FollowUp,
    FormValidation,
)
from lexicon_db import InputError

_NOT_IMPLEMENTED = (
    "nothing implements it; add it to actions.py, "
    "or name an action server in endpoints.yml"
)
_log = logging.getLogger(__name__)


class ActionDoor(EndpointConfig):
    """Stands in for Rasa's action endpoint.

    It tries, in order: the folder's actions, installed ones, the confirmation form's,
    and the action server.
    """

    def __init__(
        self,
        services: Services,
        domain: Mapping[str, Any],
        own: Mapping[str, Action],
        server: EndpointConfig | None,
    ) -> None:
        super().__init__()
        self._services = services
        self._server = server
        declared = {
            name if isinstance(name, str) else next(iter(name))
            for name in domain.get("actions") or ()
        }
        installed = installed_actions(declared - own.keys())
        prepare(installed, services)
        self._usual = _form_actions(domain, services)
        self._actions = {**self._usual, **installed, **own}
        self._threads = ActionThreads()

    @property
    def needs_history(self) -> bool:
        """Whether some action may read earlier turns from its tracker."""
        plain = (not isinstance(a, ConversationAction) for a in self._actions.values())
        return self._server is not None or any(plain)

    async def request(self, *args: Any, **kwargs: Any) -> Any:
        """Run the action that Rasa asks for. A failure ends a turn of ours at once."""
        name = kwargs["json"]["next_action"]
        action = self._actions.get(name)
        turn = TURN.get()  # None if the message came through another channel
        # While the caller may yet go on, only actions that can be undone are run.
        if turn and not turn.final and getattr(action, "outside_effects", True):
            raise NotFinal
        failure = ActionFailed if turn else RasaException
        if not (action or self._server):
            raise failure(f"{name}: {_NOT_IMPLEMENTED}")

        seconds = self._services.settings.action_seconds
        if isinstance(action, ConversationAction) and action.seconds:
            seconds = action.seconds
        try:
            if action:
                result = await self._run_here(action, kwargs["json"], seconds)
            else:
                limit = {"timeout": seconds} if turn else {}
                result = await self._ask_server(*args, **kwargs | limit)
        except interfaces.ActionExecutionRejection as refusal:
            raise ActionExecutionRejection(name, refusal.message) from None
        except Exception as error:
            if _is_refusal(error) or not (turn or action):
                raise  # Rasa knows what to do with these
            _log.debug("where it failed", exc_info=True)
            raise failure(f"{name}: {_problem(error, action, seconds)}") from None
        if turn:
            turn.wanted_responses.update(dict.fromkeys(_responses_named(result), name))
        return result

    def close(self) -> None:
        """Stop the actions' event loop."""
        self._threads.close()

    async def _ask_server(self, *args: Any, **kwargs: Any) -> Any:
        assert self._server
        self._add_entries(kwargs["json"]["tracker"]["slots"])
        return _checked(await self._server.request(*args, **kwargs))

    async def _run_here(
        self, action: Action, request: dict[str, Any], seconds: float
    ) -> dict[str, Any]:
        usual = self._usual.get(action.name())
        if isinstance(usual, FormValidation) and not isinstance(action, FormValidation):
            classes = self._services.vocabulary.region_class
            return await validate_both(
                request,
                name_slots(request["domain"], usual.form_name, classes),
                names=partial(self._run, usual, seconds=usual.seconds),
                own=partial(self._run, action, seconds=seconds),
            )
        return await self._run(action, request, seconds)

    def _add_entries(self, slots: dict[str, Any]) -> None:
        """An action gets `<slot>_entry` and its like, whether declared or not."""
        domain = self._services.workspace.domain
        values = settled_values(slots.get(GROUNDING_SLOT), domain)
        slots |= {name: values[name] for name in values if slots.get(name) is None}
        if turn := TURN.get():
            turn.targets.update(kept_values(values))

    async def _run(
        self, action: Action, request: dict[str, Any], seconds: float
    ) -> dict[str, Any]:
        self._add_entries(request["tracker"]["slots"])
        dispatcher = CollectingDispatcher()
        tracker = Tracker.from_dict(request["tracker"])
        token = SERVICES.set(self._services)
        try:
            events = await self._threads.run(
                action.run, dispatcher, tracker, request["domain"], seconds=seconds
            )
        finally:
            SERVICES.reset(token)
        result = {"events": events or [], "responses": dispatcher.messages}
        # Through JSON as from a server, so that the tracker can always be stored.
        return _checked(json.loads(json.dumps(result)))


def prepare(actions: Mapping[str, Action], services: Services) -> None:
    """Let actions open what they need, so that a bad setting fails at the start."""
    for action in actions.values():
        if isinstance(action, ConversationAction):
            action.prepare(services)


def action_server(folder: Path) -> EndpointConfig | None:
    """The `action_endpoint` of the folder's endpoints.yml, if it has one."""
    path = folder / "endpoints.yml"
    if not path.is_file():
        return None
    try:
        server = read_endpoint_config(str(path), "action_endpoint")
    except Exception as error:
        raise InputError(f"cannot read {path}: {described(error, None)}") from None
    if server and not str(server.url).startswith(("http://", "https://")):
        raise InputError(f"{path}: action_endpoint needs a url that begins with http")
    return server


def _form_actions(domain: Mapping[str, Any], services: Services) -> dict[str, Action]:
    actions: list[Action] = [FollowUp()]
    for form in domain.get("forms") or {}:
        if slots := name_slots(domain, form, services.vocabulary.region_class):
            validation = FormValidation()
            validation.form_name = form
            actions += [validation, *(AskForName(*slot) for slot in slots.items())]
    return {action.name(): action for action in actions}


def _checked(result: Any) -> Any:
    """Rasa would drop a malformed result and carry on as if the action had worked."""
    if not isinstance(result, dict):
        raise ValueError("its answer is not a JSON object")
    events, responses = result.get("events", []), result.get("responses", [])
    if not isinstance(events, list) or not all(
        isinstance(event, dict) and event.get("event") for event in events
    ):
        raise ValueError("it must return a list of events")
    if not (isinstance(responses, list) and all(type(r) is dict for r in responses)):
        raise ValueError("its responses must be a list of objects")
    return result


def _responses_named(result: Mapping[str, Any]) -> list[str]:
    names = (each.get("response") for each in result.get("responses", []))
    return [name for name in names if isinstance(name, str)]


def _is_refusal(error: Exception) -> bool:
    """Whether an action server said that the turn is for another action."""
    return (
        isinstance(error, ClientResponseError)
        and error.status == 400
        and "action_name" in str(error.text)
    )


def _problem(error: Exception, action: Action | None, seconds: float) -> str:
    """What went wrong, without the server's address, which may hold a token."""
    if isinstance(error, ActionExitError):
        return str(error)
    if isinstance(error, asyncio.TimeoutError):
        return f"no answer in {seconds:g} s (the dialogue setting action_seconds)"
    if action:
        code = getattr(inspect.unwrap(action.run), "__code__", None)
        if isinstance(action, ConversationAction):
            code = action.act.__code__
        return described(error, Path(code.co_filename) if code else None)
    if isinstance(error, ClientResponseError):
        if error.status == 404:
            return "the action server does not have it (404)"
        return f"the action server answered {error.status}"
    if isinstance(error, aiohttp.ClientError):
        return f"no answer from the server in endpoints.yml ({type(error).__name__})"
    return described(error, None)
