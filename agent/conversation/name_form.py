"""The confirmation form: what any form does whose slots hold names."""

from dataclasses import replace

from agent.conversation.action_call import ActionCall
from agent.conversation.entry_values import slot_values
from agent.conversation.form import forget_trouble, miss, take_answer, take_turn
from agent.conversation.questions import ask
from agent.conversation.turns import Act, Mention
from agent.conversation.wording import Reply
from agent.understanding.heard import Heard
from lexicon_db import Entry

_ATTEMPTS_AT_AN_ANSWER = (
    "inform", "affirm", "deny", "dont_know", "nlu_fallback", "out_of_scope",
)  # fmt: skip


class NameForm:
    """One run of a form's validation. Rasa's slots hold only settled names.

    A domain adds to it by overriding the methods from `heard` to `final_act`.
    """

    def __init__(self, name: str, call: ActionCall) -> None:
        self.name = name
        self.call = call
        self.state = call.state
        self.slots = call.name_slots(name)
        self._closed = False
        self._declined = False
        self._handed_over = False

    def heard(self) -> Heard:
        """The turn as the form should read it: with roles given to its names, say."""
        return self.call.heard

    def take_first(self, heard: Heard) -> bool | None:
        """See a turn before anything else does.

        True: it has been dealt with. False: it is for the rules and not for this form.
        None: go on as usual.
        """
        return None

    def begin(self, heard: Heard) -> None:
        """The form has been activated. A new question forgets the last one's names."""
        is_a_dose = self.state.is_asked_for_another_dose(heard)
        goes_on = heard.intent in ("inform", "deny") or is_a_dose
        is_new = self.state.form != self.name or _asks_anew(self.call, self.name)
        if is_new or not goes_on:
            self.state.clear(self.slots)

    def take_details(self, heard: Heard) -> bool:
        """Use whatever else a turn says, such as a day. False if there is nothing."""
        return False

    def finish(self) -> None:
        """The turn has been taken, and `state` is about to be copied to the slots."""

    def rasa_slot(self, slot: str) -> str:
        """The slot that Rasa is to ask for, where a form has added slots of its own."""
        return slot

    def role(self, slot: str) -> str:
        """What a slot is called in a turn's `places` and in the names of responses."""
        return slot

    def final_act(self) -> Act:
        """The turn's act once the names are settled.

        A domain without actions answers with a plain response, which has no act.
        """
        required = self.call.domain["forms"][self.name]["required_slots"]
        others = [slot for slot in required if slot not in self.slots]
        waiting = any(self.call.slots.get(slot) is None for slot in others)
        return "ask" if waiting else "answer"

    @property
    def is_opening(self) -> bool:
        """Whether this turn activates the form, and so answers no question of its."""
        return self.state.form != self.name or not self.call.slots.get("requested_slot")

    def validate(self) -> None:
        """Take the turn, set the slots, and choose the one to ask about next."""
        call, state = self.call, self.state
        forget_trouble(state)
        offer = call.message_id, self.name
        if call.message_id != state.taken and state.declined != offer:
            before = self._settled()
            taken = self._take(self.heard())
            if self._handed_over:
                return
            if taken:
                state.taken = call.message_id
                state.form = None if self._closed else self.name
                self.finish()
            else:
                state.declined = offer
                self._declined = True
                call.decline(self.name)
            self._echo(before)
        self._set_slots()
        if not (self._closed or self._declined):
            self._go_on()
        call.save_state()

    def close(self, reply: Reply) -> None:
        """End the form and the turn with this reply, and forget the form's names."""
        self.state.clear(self.slots)
        self.state.paused = self.state.form = None
        self._closed = True
        self.call.utter(reply)
        self.call.set("requested_slot", None)
        self.call.close_form()
        self.call.follow_with("action_listen")

    def hand_over(self, action: str) -> None:
        """From `take_first`: leave this form as it stands, and run another action."""
        self._handed_over = True
        self.call.set("requested_slot", None)
        self.call.close_form()
        self.call.follow_with(action)

    def _take(self, heard: Heard) -> bool:
        """False if the turn is not for this form, and the rules should deal with it."""
        call, state, slots = self.call, self.state, self.slots
        taken = self.take_first(heard)
        if taken is not None or self._handed_over:
            return bool(taken)
        if self.is_opening:
            self.begin(heard)
            self._take_content(heard)
            return True
        requested = call.slots["requested_slot"]
        if requested not in slots and call.slots.get(requested) is not None:
            return True  # it was not a name that was asked for, and Rasa has it
        if take_answer(state, slots, heard, call.repair):
            return True
        if heard.intent == "cancel" or heard.plain == "cancel":
            self.close(Reply(call.say("cancelled"), request={}))
            return True
        if self._interrupts(heard):
            return False
        if self._take_content(heard):
            return True
        is_attempt = heard.intent in _ATTEMPTS_AT_AN_ANSWER or heard.channel == "keys"
        if requested in slots and is_attempt:
            miss(state, slots, heard, call.repair)
            return True
        return False

    def _take_content(self, heard: Heard) -> bool:
        details = self.take_details(heard)
        regions = self.call.services.vocabulary.region_class.values()
        placed = heard.names or any(map(heard.value_of, regions))
        if details and heard.says_no and not placed:
            return True  # "no, Friday" is not about the town
        return take_turn(self.state, self.slots, heard, self.call.repair) or details

    def _interrupts(self, heard: Heard) -> bool:
        ignored = self.call.domain["forms"][self.name].get("ignored_intents", ())
        is_yes_or_no = (heard.says_yes or heard.says_no) and len(heard.phrases) <= 2
        return heard.intent in ignored and not is_yes_or_no

    def _settled(self) -> dict[str, Entry]:
        return {slot: entry for slot in self.slots if (entry := self.call.entry(slot))}

    def _echo(self, before: dict[str, Entry]) -> None:
        """Say new names back if questions follow, so that a wrong one is refused."""
        if not self.state.open_slot(self.slots):
            return
        say = self.call.say
        for slot, entry in self._settled().items():
            if entry != before.get(slot):
                text = say(
                    f"{self.role(slot)}_taken", "name_taken", name=say.entry(entry)
                )
                self.call.utter(Reply(text))

    def _set_slots(self) -> None:
        classes = self.call.services.workspace.domain.classes
        for slot, class_name in self.slots.items():
            values = slot_values(slot, self.call.entry(slot), classes[class_name])
            for name, value in values.items():
                if name in self.call.domain["slots"]:
                    self.call.set(name, value)

    def _go_on(self) -> None:
        call = self.call
        held = tuple(
            Mention(entry, self.role(slot)) for slot, entry in self._settled().items()
        )
        slot = self.state.open_slot(self.slots)
        if slot is None:
            call.utter(Reply(act=self.final_act(), places=held))
            return
        failures = self.state.inquiry(slot, self.slots).failures
        if failures >= call.repair.settings.most_failures:
            text = call.say("give_up", **call.say.kinds(self.slots[slot]))
            self.close(Reply(text, "reject", request={}, gave_up=True))
        else:
            call.set("requested_slot", self.rasa_slot(slot))
            call.utter(Reply(places=held))


def ask_for(
    slot: str, class_name: str, call: ActionCall, role: str | None = None
) -> None:
    """Ask the next question about a slot's name."""
    inquiry = call.state.inquiry(slot, {slot: class_name})
    question = ask(role or slot, inquiry, call.say, call.repair)
    if call.heard.intent == "hold_on":
        question = replace(question, text="")
    call.utter(question)


def follow_up(call: ActionCall) -> None:
    """Outside a form, a bare name, a dose or a "no" belongs to the last one."""
    forms = [form for form in call.domain["forms"] if call.name_slots(form)]
    form = call.state.form or next(iter(forms), None)
    refusal = call.heard.says_no and call.state.latest in call.state.inquiries
    is_a_dose = call.state.is_asked_for_another_dose(call.heard)
    if form and (call.heard.names or refusal or is_a_dose or _asks_anew(call, form)):
        call.follow_with(form)
    else:
        call.utter(Reply(call.say("default"), "reject"))


def _asks_anew(call: ActionCall, form: str) -> bool:
    """Whether a turn names only a department, as "Sales, please" does."""
    if call.heard.names or call.heard.says_no:
        return False
    return any(
        call.heard.value_of(call.services.vocabulary.region_class[class_name])
        and call.services.workspace.lexicon.style(class_name) == "person"
        for class_name in call.name_slots(form).values()
    )
