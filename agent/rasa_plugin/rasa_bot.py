"""One turn through a Rasa agent, and the reply that comes of it."""

import re
from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace
from typing import Any

from rasa.core.agent import Agent
from rasa.core.channels.channel import OutputChannel, UserMessage
from rasa.core.policies.policy import Policy
from rasa.core.policies.rule_policy import RulePolicy
from rasa.shared.core.events import ActiveLoop, AllSlotsReset, SlotSet
from rasa.shared.core.trackers import DialogueStateTracker
from rasa_sdk import Action

from agent.conversation.action_call import GROUNDING_SLOT
from agent.conversation.bot import GOODBYE_INTENTS, Message, Outcome
from agent.conversation.entry_values import as_dialled
from agent.conversation.form import Grounding
from agent.conversation.said_doses import doses_alone
from agent.conversation.serialization import dump, load
from agent.conversation.services import Services
from agent.conversation.wording import Reply, joined
from agent.rasa_plugin.current_turn import TURN, ActionFailed, CurrentTurn
from agent.rasa_plugin.endpoint import ActionDoor
from agent.rasa_plugin.entry_responses import EntryResponses
from agent.understanding.phrase_entities import phrase_entities

_CHANNEL = "whistlestop"
_LIKELY_GOODBYE = 0.8  # an unclear goodbye that is this likely leads to a question
# The last sentence, if it is a question. A sentence must end in three small letters, so
# that the stop in "St. Louis" does not count.
_LAST_QUESTION = re.compile(r"(?:^|(?<=[a-z]{3}[.!?] ))(?!.*[a-z]{3}[.!?] ).*\?$")


class RasaBot:
    """A `Bot`. It takes over the agent's action endpoint, for every channel."""

    def __init__(
        self, agent: Agent, services: Services, actions: Mapping[str, Action]
    ) -> None:
        self._agent = agent
        self._processor = agent.processor
        self._operator = services.settings.operator
        self._services = services
        speech = services.workspace.domain
        listed = {*speech.classes, *speech.word_classes}
        self._rule_entities = set(agent.domain.entities) - listed
        self.intents: Collection[str] = set(agent.domain.intents)
        self.door = ActionDoor(
            services, agent.domain.as_dict(), actions, agent.action_endpoint
        )
        agent.action_endpoint = self._processor.action_endpoint = self.door
        self._processor.nlg = EntryResponses(self._processor.nlg, speech)
        self.say = services.wording(agent.domain.responses)

    @property
    def needs_history(self) -> bool:
        """Whether a policy or an action may look further back than a rule does."""
        nodes = self._processor.model_metadata.predict_schema.nodes.values()
        policies = {node.uses for node in nodes if issubclass(node.uses, Policy)}
        return policies != {RulePolicy} or self.door.needs_history

    async def answer(self, message: Message) -> Outcome:
        """Take the steps of Rasa's `handle_message`, but let rules set the intent."""
        processor, output = self._processor, _Replies()
        turn = CurrentTurn(message.heard, message.final)
        sent = UserMessage(
            message.payload or message.heard.text,
            output,
            message.sender,
            input_channel=_CHANNEL,
            metadata=_metadata(message),
        )
        async with self._tracker(message, turn, output) as tracker:
            before = _own_slots(tracker)
            parsed = await processor.parse_message(sent, tracker)
            intent = _intent(parsed, message)
            if intent != parsed["intent"] and _is_likely_goodbye(parsed, message):
                return Outcome(Reply(), unclear_goodbye=True)
            entities = parsed["entities"] + self._phrases(message, parsed, tracker)
            sent.parse_data = parsed | {"intent": intent, "entities": entities}
            await processor._handle_message_with_tracker(sent, tracker)
            await processor.run_action_extract_slots(output, tracker)
            await processor._run_prediction_loop(output, tracker)
            await processor.run_anonymization_pipeline(tracker)
            reply = self._checked(joined(output.replies), turn)
        in_form = bool(tracker.active_loop_name)
        if not reply.question and (in_form or reply.buttons or reply.act == "ask"):
            reply = _with_question(reply, output.asked)
        if in_form and reply.question and not (reply.expect or reply.choices):
            expect = self._entity_asked_for(tracker)
            slow = reply.slow_answer or expect == "digits"
            reply = replace(reply, expect=expect, slow_answer=slow)
        return Outcome(reply, intent["name"], in_form, _own_slots(tracker) != before)

    async def drop_form(self, message: Message, everything: bool = False) -> None:
        """Close the open form and forget its slots, or else all slots."""
        turn, domain = CurrentTurn(message.heard, message.final), self._agent.domain
        async with self._tracker(message, turn, _Replies()) as tracker:
            form = tracker.active_loop_name
            slots = list(domain.required_slots_for_form(form)) if form else []
            events = [SlotSet(slot, None) for slot in slots]
            if form:
                events += [ActiveLoop(None), SlotSet("requested_slot", None)]
            if everything:
                events.append(AllSlotsReset())
            elif form and GROUNDING_SLOT in tracker.slots:
                state = load(Grounding, tracker.get_slot(GROUNDING_SLOT) or {})
                state.clear(slots)
                state.form = state.paused = None
                events.append(SlotSet(GROUNDING_SLOT, dump(state)))
            tracker.update_with_events(events, domain)

    @asynccontextmanager
    async def _tracker(
        self, message: Message, turn: CurrentTurn, output: OutputChannel
    ) -> AsyncIterator[DialogueStateTracker]:
        """The sender's tracker, which is saved only if all goes well."""
        token = TURN.set(turn)
        try:
            async with self._agent.lock_store.lock(message.sender):
                tracker = await self._processor.fetch_tracker_and_update_session(
                    message.sender, output, _metadata(message)
                )
                yield tracker
                await self._processor.save_tracker(tracker)
        finally:
            TURN.reset(token)

    def _phrases(
        self, message: Message, parsed: Mapping[str, Any], tracker: DialogueStateTracker
    ) -> list[dict[str, Any]]:
        """Days, times and the like, as the entities that the domain declares.

        An extractor of the bot's own that found such an entity has the last word.
        """
        wanted = self._rule_entities - {found["entity"] for found in parsed["entities"]}
        if message.payload or not wanted:
            return []
        asked = self._entity_asked_for(tracker)
        found = phrase_entities(message.heard, wanted, self._services.now(), asked)
        return [entity | {"extractor": "NameExtractor"} for entity in found]

    def _entity_asked_for(self, tracker: DialogueStateTracker) -> str | None:
        slot = tracker.slots.get(tracker.get_slot("requested_slot"))
        mappings = slot.mappings if slot else []
        return next((each["entity"] for each in mappings if "entity" in each), None)

    def _checked(self, reply: Reply, turn: CurrentTurn) -> Reply:
        """A call is handed only to a target from the domain's own data."""
        if reply.transfer == "":  # the entry's column is blank
            if self._operator:
                text = f"{self.say('no_transfer')} {self.say('operator')}"
                return Reply(text, places=reply.places, transfer=self._operator)
            return Reply(self.say("no_transfer"), "reject", reply.places)
        if reply.transfer and reply.transfer not in {*turn.targets, self._operator}:
            raise ActionFailed(
                "an action's transfer must be a kept column of a settled entry, "
                "the operator, or the metadata of one of the domain's responses"
            )
        return replace(reply, transfer=reply.transfer and as_dialled(reply.transfer))


class _Replies(OutputChannel):
    """Collects what Rasa sends in one turn."""

    def __init__(self) -> None:
        self.replies: list[Reply] = []
        self.asked = ""  # the last text that asks for something

    async def send_response(self, recipient_id: str, message: dict[str, Any]) -> None:
        metadata = message.get("metadata")
        reply = load(Reply, metadata if isinstance(metadata, dict) else {})
        buttons = tuple(message.get("buttons") or reply.buttons)
        titles = tuple(str(button.get("title", "")) for button in buttons)
        custom = (message["custom"],) if message.get("custom") else reply.custom
        reply = replace(
            reply,
            text=" ".join(str(message.get("text") or "").split()),
            choices=reply.choices or titles,
            buttons=buttons,
            custom=custom,
        )
        self.replies.append(reply)
        is_prompt = str(message.get("utter_action")).startswith("utter_ask_")
        if is_prompt or buttons or reply.act == "ask" or "?" in reply.text:
            self.asked = reply.text


def _metadata(message: Message) -> dict[str, str | None]:
    caller = message.caller
    return {
        "channel": caller.channel if caller else _CHANNEL,
        "caller": caller.number if caller else None,
    }


def _intent(parsed: Mapping[str, Any], message: Message) -> dict[str, Any]:
    """The classifier's intent, unless a rule knows better."""
    if message.intent:
        return {"name": message.intent, "confidence": 1.0}
    intent: dict[str, Any] = parsed["intent"]
    if intent["name"] == "nlu_fallback" and _gives_a_dose(parsed, message):
        return {"name": "inform", "confidence": 1.0}
    if intent["name"] not in GOODBYE_INTENTS or message.payload:
        return intent
    if message.may_be_goodbye:
        return intent
    # A turn with a name in it is about that name, so the runner-up is worth having.
    others = parsed.get("intent_ranking", [])[1:] if message.heard.names else []
    return others[0] if others else {"name": "nlu_fallback", "confidence": 1.0}


def _gives_a_dose(parsed: Mapping[str, Any], message: Message) -> bool:
    """True of "and 20 mg", if the bot has the intent that takes a bare answer."""
    intents = [each["name"] for each in parsed.get("intent_ranking", [])]
    return "inform" in intents and any(d.has_unit for d in doses_alone(message.heard))


def _is_likely_goodbye(parsed: Mapping[str, Any], message: Message) -> bool:
    if parsed["intent"]["name"] not in GOODBYE_INTENTS:
        return False
    if message.intent or message.heard.names or message.heard.says_no:
        return False
    return bool(parsed["intent"]["confidence"] >= _LIKELY_GOODBYE)


def _own_slots(tracker: DialogueStateTracker) -> dict[str, Any]:
    values: dict[str, Any] = tracker.current_slot_values()
    return values | {GROUNDING_SLOT: None, "requested_slot": None}


def _with_question(reply: Reply, asked: str) -> Reply:
    """The reply with `question` set to the last question in the text `asked`."""
    if not asked:
        return reply
    found = _LAST_QUESTION.search(asked[-300:])
    act = "ask" if reply.act == "other" else reply.act
    return replace(reply, question=found[0] if found else asked, act=act)
