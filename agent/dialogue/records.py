"""Dataclasses to JSON and back, for what must live in Rasa's tracker or in Redis."""

import dataclasses
import types
import typing
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")


def dump(value: Any) -> Any:
    """Plain JSON values. Fields that are at their default are left out, except the version."""
    if dataclasses.is_dataclass(value):
        pairs = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {f.name: dump(held) for f, held in pairs if held != f.default or f.name == "version"}
    if isinstance(value, dict):
        return {key: dump(held) for key, held in value.items()}
    if isinstance(value, list | tuple):
        return [dump(held) for held in value]
    return value.item() if hasattr(value, "item") else value  # numpy's scalars


def load(kind: type[T], data: Any) -> T:
    """The dataclass that `dump` made this from. Keys that it does not know are ignored."""
    hints = _hints(kind)  # type: ignore[arg-type]
    return kind(**{name: _revive(hints[name], held) for name, held in data.items() if name in hints})


def _revive(hint: Any, data: Any) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if data is None:
        return None
    if origin in (types.UnionType, typing.Union):
        return _revive(arguments[0], data)
    if origin is tuple:
        return tuple(_revive(arguments[0], held) for held in data)
    if origin is dict:
        return {key: _revive(arguments[1], held) for key, held in data.items()}
    return load(hint, data) if isinstance(hint, type) and dataclasses.is_dataclass(hint) else data


@cache
def _hints(kind: type) -> dict[str, Any]:
    return typing.get_type_hints(kind)
