"""Replies, and the domain's responses that they are made of."""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from agent.conversation.serialization import load
from agent.conversation.turns import Act, Mention
from agent.understanding.vocabulary import Vocabulary
from lexicon_db import Entry
from lexicon_db.places.countries import country_name

Responses = Mapping[str, Sequence[Mapping[str, Any]]]
_DEFAULTS = Path(__file__).with_name("responses.yml")
_DOUBLE_STOP = re.compile(r"(?<=\w)\.\.(?=\s|$)")  # a sentence that ends in "Jr."
_ACTS: tuple[Act, ...] = ("answer", "reject", "confirm", "ask")


@dataclass(frozen=True)
class Reply:
    """Something to say, and what a transport needs to know about it."""

    text: str = ""
    act: Act = "other"
    places: tuple[Mention, ...] = ()
    choices: tuple[str, ...] = ()
    card: dict[str, Any] | None = None
    keys_wanted: int | None = None
    slow_answer: bool = False
    ends_call: bool = False
    expect: str | None = None  # these four are for the recognizer
    extra_names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    regions: tuple[str, ...] = ()
    rejected: tuple[Entry, ...] = ()
    question: str = ""  # the part of the text to say again after a silence
    patient: bool = False  # the caller asked for a moment
    gave_up: bool = False  # after repeated failure, so an operator should take over
    way_out: bool = False  # it says how to get away from its question
    request: dict[str, Any] | None = None  # None keeps the last one, and {} clears it
    unhandled: tuple[str, ...] = ()
    transfer: str | None = None
    custom: tuple[Any, ...] = ()
    buttons: tuple[dict[str, Any], ...] = ()


def joined(replies: Sequence[Reply]) -> Reply:
    """One turn's replies as one.

    It is an answer if any of them is, and it asks what the last one asks.
    """
    requests = [reply.request for reply in replies if reply.request is not None]
    acts = {reply.act for reply in replies}
    last = next(
        (reply for reply in reversed(replies) if reply.question or reply.choices),
        Reply(),
    )
    return replace(
        last,
        text=_DOUBLE_STOP.sub(".", " ".join(r.text for r in replies if r.text)),
        act=next((act for act in _ACTS if act in acts), "other"),
        places=tuple(
            dict.fromkeys(mention for reply in replies for mention in reply.places)
        ),
        card=next((reply.card for reply in replies if reply.card), None),
        ends_call=any(reply.ends_call for reply in replies),
        patient=any(reply.patient for reply in replies),
        gave_up=any(reply.gave_up for reply in replies),
        request=requests[-1] if requests else None,
        unhandled=tuple(
            dict.fromkeys(words for reply in replies for words in reply.unhandled)
        ),
        transfer=next((r.transfer for r in replies if r.transfer is not None), None),
        custom=tuple(item for reply in replies for item in reply.custom),
        buttons=tuple(button for reply in replies for button in reply.buttons),
    )


class Wording:
    """`say("confirm", name=...)` fills in the domain's `utter_confirm`, or ours."""

    def __init__(self, responses: Responses, vocabulary: Vocabulary) -> None:
        self._responses = {**read_responses(_DEFAULTS), **responses}
        self._vocabulary = vocabulary

    def __call__(self, *keys: str, **values: object) -> str:
        """Of several keys, the first that has a response is used."""
        name = next(
            (key for key in keys if f"utter_{key}" in self._responses), keys[-1]
        )
        text: str = random.choice(self._responses[f"utter_{name}"]).get("text", "")
        return re.sub(
            r"\{(\w+)\}", lambda found: str(values.get(found[1], found[0])), text
        )

    def has(self, key: str) -> bool:
        """Whether there is a response of this name."""
        return f"utter_{key}" in self._responses

    def reply(self, key: str) -> Reply:
        """A response with no values in it, together with its metadata."""
        response = random.choice(self._responses[f"utter_{key}"])
        reply = load(Reply, response.get("metadata") or {})
        return replace(reply, text=" ".join(response.get("text", "").split()))

    def entry(self, entry: Entry) -> str:
        """An entry as a reply names it: "Nome, Alaska"."""
        if entry.country:
            country = country_name(entry.country)
            return entry.name if entry.name == country else f"{entry.name}, {country}"
        if entry.region and entry.class_name in self._vocabulary.region_class:
            return f"{entry.name}, {self.region(entry.class_name, entry.region)}"
        return entry.name

    def region(self, class_name: str, region: str) -> str:
        """A region as a reply says it, from its stored value."""
        return self._vocabulary.region_name(class_name, region)

    def kinds(self, class_name: str) -> dict[str, str]:
        """What the default responses call a class and its regions."""
        region_kind = self._vocabulary.region_class[class_name] or ""
        return {
            "kind": class_name.replace("_", " "),
            "region_kind": region_kind.replace("_", " "),
        }


@cache
def read_responses(path: Path) -> Responses:
    """The `responses` section of a YAML file."""
    responses: Responses = yaml.safe_load(path.read_bytes())["responses"]
    return responses
