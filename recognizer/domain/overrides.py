"""The sections of speech.yml that override a dataclass of settings."""

import math
from collections.abc import Mapping
from typing import Any

from recognizer.domain.mistakes import Mistake, Mistakes, quoted
from recognizer.domain.yaml_nodes import Node, Text, as_fields, as_pairs, as_text

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_WANTED = {bool: "true or false", int: "a whole number", float: "a number, such as 0.5"}


def read_overrides(
    section: Node | None, what: str, defaults: Mapping[str, Any] | None, mistakes: Mistakes
) -> dict[str, Any]:
    """Each value takes the type of its default. Without `defaults`, any key goes."""
    if defaults is None:
        fields = {key.value: value for key, value in as_pairs(section, what, mistakes)}
    else:
        fields = as_fields(section, what, defaults, mistakes)
    overrides = {}
    for name, node in fields.items():
        with mistakes.noting():
            overrides[name] = _typed(name, as_text(node, quoted(name)), (defaults or {}).get(name))
    return overrides


def _typed(name: str, text: Text, default: Any) -> Any:
    kinds = [int, float, bool, str] if default is None else [type(default)]
    for kind in kinds:
        try:
            value = _BOOLEANS[text.value.lower()] if kind is bool else kind(text.value)
        except (KeyError, ValueError):
            continue
        if kind is not float or math.isfinite(value):
            return value
    raise Mistake(text.where, f"{name} is {quoted(text.value)}", f"give {_WANTED.get(kinds[0], 'text')}")
