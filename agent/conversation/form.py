"""Give the names of a turn to the slots of a form."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from agent.conversation.inquiry import Inquiry
from agent.conversation.other_doses import asks_for_another_dose
from agent.conversation.repair import Repair
from agent.conversation.rival_names import is_unwanted, with_rivals_weighed
from agent.understanding.heard import Heard, Name

Slots = Mapping[str, str]  # slot: its class, in the order of asking
_NOT_FOR_US = ("hold_on", "out_of_scope")  # a name in such a turn is an accident


@dataclass
class Grounding:
    """The state of a conversation's names, which Rasa keeps in the `grounding` slot."""

    version: int = 1
    inquiries: dict[str, Inquiry] = field(default_factory=dict)  # by slot
    form: str | None = None  # the last to take a turn
    paused: str | None = None  # a form that was interrupted by another
    latest: str | None = None  # the slot last filled, which a bare "no" is about
    taken: str | None = None  # the last message used, since Rasa may offer one twice
    declined: tuple[str, ...] = ()  # the last message turned down, and by which form

    def open_slot(self, slots: Slots) -> str | None:
        """The slot to ask about: one whose name is in doubt, or the first empty one."""
        waiting = [slot for slot in slots if not self.inquiry(slot, slots).entry]
        return min(
            waiting,
            key=lambda slot: not self.inquiry(slot, slots).is_begun,
            default=None,
        )

    def inquiry(self, slot: str, slots: Slots) -> Inquiry:
        """What is known of a slot's name; a new inquiry if nothing is."""
        return self.inquiries.get(slot) or Inquiry(slots[slot])

    def update(self, slot: str, inquiry: Inquiry) -> None:
        """Keep a slot's inquiry. A slot that is settled becomes the latest."""
        self.inquiries[slot] = inquiry
        if inquiry.entry:
            self.latest = slot

    def is_asked_for_another_dose(self, heard: Heard) -> bool:
        """Whether a turn gives only a dose, for the medicine that was settled last."""
        latest = self.inquiries.get(self.latest or "")
        return heard.intent not in _NOT_FOR_US and asks_for_another_dose(latest, heard)

    def clear(self, slots: Collection[str]) -> None:
        """Forget all that is known of these slots."""
        self.inquiries = {
            slot: inquiry
            for slot, inquiry in self.inquiries.items()
            if slot not in slots
        }


def take_answer(state: Grounding, slots: Slots, heard: Heard, repair: Repair) -> bool:
    """Use a plain answer to the open question, whatever its intent: "OK" is a state."""
    slot = state.open_slot(slots)
    if slot and (inquiry := repair.answered(state.inquiry(slot, slots), heard)):
        state.update(slot, inquiry)
        return True
    return False


def take_turn(state: Grounding, slots: Slots, heard: Heard, repair: Repair) -> bool:
    """Use the names, regions, yes or no of a turn. False if none is for these slots."""
    if heard.intent in _NOT_FOR_US and len(heard.phrases) > 1:
        return False
    names = with_rivals_weighed(_assign(state, slots, heard, repair), heard)
    assigned: dict[str, Name | None] = dict(names)
    if not assigned and (slot := _slot_meant(state, slots, heard)):
        assigned[slot] = None
    used = False
    for slot, name in assigned.items():
        inquiry = state.inquiry(slot, slots)
        if (
            not name
            and inquiry.entry
            and not heard.says_no
            and heard.intent not in ("inform", None)
            and not asks_for_another_dose(inquiry, heard)
        ):
            # A new question about Texas is not about the last town.
            inquiry = Inquiry(inquiry.class_name)
        if changed := repair.told(inquiry, heard, name):
            state.update(slot, changed)
            used = True
    return used


def miss(state: Grounding, slots: Slots, heard: Heard, repair: Repair) -> None:
    """Count a turn that was of no use against the open question."""
    if slot := state.open_slot(slots):
        state.update(slot, repair.missed(state.inquiry(slot, slots), heard))


def forget_trouble(state: Grounding) -> None:
    """Clear what went wrong in each inquiry, so that it is said only once."""
    state.inquiries = {
        slot: replace(inquiry, trouble=None)
        for slot, inquiry in state.inquiries.items()
    }


def _assign(
    state: Grounding, slots: Slots, heard: Heard, repair: Repair
) -> dict[str, Name]:
    names = [name for name in heard.names if name.class_name in slots.values()]
    assigned = {name.role: name for name in names if name.role and name.role in slots}
    # "Not Boston, Bostic" names only one town.
    names = [name for name in names if not (is_unwanted(name, heard) or name.role)]
    for name in sorted(names, key=lambda name: -name.confidence):
        for slot, class_name in slots.items():
            cued = (
                class_name == name.class_name
                and name.cue in repair.settings.cues.get(slot, ())
            )
            if cued and slot not in assigned:
                assigned[slot] = name
                names.remove(name)
                break

    def rank(name: Name) -> tuple[bool, bool]:
        """A strange word that passed for a name must not oust a real one."""
        is_weak = name.plausibility < repair.settings.offer
        return is_weak, repair.is_in_passing(name, heard)

    for name in sorted(names, key=rank):
        free = [
            slot
            for slot in slots
            if slots[slot] == name.class_name and slot not in assigned
        ]
        if free and not (
            assigned and name.plausibility < repair.settings.offer and name.cue
        ):
            alone = len(names) == 1
            assigned[
                _slot_for(name, free, state, slots, heard, repair) if alone else free[0]
            ] = name
    return assigned


def _slot_for(
    name: Name,
    free: list[str],
    state: Grounding,
    slots: Slots,
    heard: Heard,
    repair: Repair,
) -> str:
    asked = state.open_slot(slots)
    if heard.says_no:
        for slot in sorted(free, key=lambda slot: slot != asked):
            if repair.bears_on(state.inquiry(slot, slots), name):
                return slot
    meant = _slot_meant(state, slots, heard)
    return meant if meant in free else free[0]


def _slot_meant(state: Grounding, slots: Slots, heard: Heard) -> str | None:
    asked = state.open_slot(slots)
    untouched = asked is not None and not state.inquiry(asked, slots).tries
    looks_back = heard.says_no or state.is_asked_for_another_dose(heard)
    if looks_back and (asked is None or untouched) and state.latest in slots:
        return state.latest
    return asked or next(reversed(list(slots)), None)
