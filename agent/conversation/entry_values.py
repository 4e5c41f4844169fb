"""A settled entry as responses and actions see it."""

import re
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from agent.conversation.serialization import load
from lexicon_db import Entry
from lexicon_db.records import data_key
from recognizer.domain.definition import Domain, NameClass

_LABELLED_EXTENSION = re.compile(r"(?i)(?:x|ext|extn|extension)[.:]* *([0-9]+)")


def slot_values(slot: str, entry: Entry | None, kind: NameClass) -> dict[str, Any]:
    """`<slot>`, `<slot>_region`, `<slot>_entry`, and `<slot>_<column>` if kept."""
    columns = [*map(data_key, kind.keep), "region", "entry"]
    values: dict[str, Any] = dict.fromkeys([slot, *(f"{slot}_{c}" for c in columns)])
    if entry is None:
        return values
    texts = {f"{slot}_{column}": value for column, value in entry.data.items()}
    texts[slot] = entry.name
    if entry.region:
        texts[f"{slot}_region"] = entry.region
    values |= {name: slot_text(text) for name, text in texts.items()}
    whole = {field.name: getattr(entry, field.name) for field in fields(entry)}
    return values | {f"{slot}_entry": whole | {"data": dict(entry.data)}}


def settled_values(
    grounding: Mapping[str, Any] | None, domain: Domain
) -> dict[str, Any]:
    """The values of every entry that is settled in a stored `Grounding`."""
    values: dict[str, Any] = {}
    for slot, inquiry in (grounding or {}).get("inquiries", {}).items():
        kind = domain.classes.get(inquiry["class_name"])
        if kind and inquiry.get("entry"):
            values |= slot_values(slot, load(Entry, inquiry["entry"]), kind)
    return values


def kept_values(values: Mapping[str, Any]) -> list[str]:
    """What the kept columns hold, in the result of `settled_values`."""
    entries = [value for value in values.values() if isinstance(value, dict)]
    return [text for entry in entries for text in entry["data"].values()]


def as_dialled(value: str) -> str:
    """A kept value as a telephone takes it: 2049 for "x2049" or "Ext. 2049"."""
    labelled = _LABELLED_EXTENSION.fullmatch(value)
    return labelled[1] if labelled else value


def with_blanks_worded(text: str) -> str:
    """A filled response, with words where an empty column left "Its code is ."."""
    return re.sub(r"\b(is|are) (?=[.,;!](?:\s|$))", r"\1 not listed", text)


def slot_text(name: str) -> str:
    """Rasa takes "0[" for its own placeholder, and then leaves a response unfilled."""
    return name.replace("0[", "0 [")
