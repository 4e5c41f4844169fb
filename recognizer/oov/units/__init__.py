"""Inventories of sub-word units, and how each divides a pronunciation. A unit is a tuple of phones."""

Phones = tuple[str, ...]
