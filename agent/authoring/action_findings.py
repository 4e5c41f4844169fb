"""Actions that nothing implements, and transfers that no entry can fill."""

import importlib.util
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from agent.conversation.entry_values import as_dialled
from lexicon_db import InputError, Lexicon
from lexicon_db.records import data_key
from recognizer.domain import Domain
from recognizer.domain.mistakes import Location, Mistake, quoted, suggestion
from recognizer.domain.yaml_nodes import Items, Node, Pairs, Text

Sections = defaultdict[str, list[Node]]  # each top-level key's value in every file
# One number, an address, or a word that a dialplan may know.
_DIALABLE = re.compile(r"(tel:)?\+?[0-9*#,w ().-]+|sips?:\S+|\D*")


def check_actions(folder: Path, domain: Domain, sections: Sections) -> list[Mistake]:
    """What an action server implements cannot be seen, so it is trusted."""
    if importlib.util.find_spec("rasa_sdk") is None:
        return []
    slots = _name_slots(domain, sections)
    served = {"action_follow_up", *(f"action_ask_{slot}" for slot in slots)}
    served |= {key.value for key, _ in _pairs(*sections["responses"])}
    for form, definition in _pairs(*sections["forms"]):
        required = _texts(*_under("required_slots", definition))
        if any(slot.value in slots for slot in required):
            served.add(f"validate_{form.value}")
    wanted = [name for name in _texts(*sections["actions"]) if name.value not in served]
    script = folder / "actions.py"
    if not (wanted or script.is_file()):
        return []

    from agent.rasa_plugin.folder_actions import installed_actions, own_actions

    try:
        own = own_actions(folder)
    except InputError as error:
        problem = str(error).removeprefix(f"cannot load {script.resolve()}: ")
        line = re.search(r"\(actions\.py, line (\d+)\)$", problem)
        where = Location(script, int(line[1]) if line else 1)
        return [Mistake(where, problem, "correct it, since no action can run")]
    if list(_under("url", *sections["action_endpoint"])):
        return []
    names = {name.value for name in wanted}
    implemented = {*own, *installed_actions(names - own.keys())}
    remedy = "write it in actions.py, or name an action server in endpoints.yml"
    return [
        Mistake(
            name.where,
            f"nothing implements the action {quoted(name.value)}",
            suggestion(name.value, own.keys() - names, remedy),
        )
        for name in wanted
        if name.value not in implemented
    ]


def check_transfers(domain: Domain, sections: Sections) -> list[Mistake]:
    """A transfer is filled only from entries. A text may use slots too."""
    from_entries = set()
    slots = _name_slots(domain, sections)
    for slot, class_name in slots.items():
        columns = ["region", *map(data_key, domain.classes[class_name].keep)]
        from_entries |= {slot, *(f"{slot}_{column}" for column in columns)}
    declared = {key.value for key, _ in _pairs(*sections["slots"])}
    of_an_entry = tuple(f"{slot}{joint}" for slot in slots for joint in "_.")
    responses = [value for _, value in _pairs(*sections["responses"])]
    unfilled = [
        (text, name)
        for text in _texts(*_under("transfer", *_under("metadata", *responses)))
        for name in _placeholders(text)
        if name not in from_entries
    ]
    if any(domain.classes[name].keep for name in slots.values()):
        unfilled += [
            (text, name)
            for text in _texts(*_under("text", *responses))
            for name in _placeholders(text)
            if name.startswith(of_an_entry) and name not in from_entries | declared
        ]
    remedy = "list the column under the class's `keep` in speech.yml"
    return [
        Mistake(
            text.where,
            f"no entry has a value for {{{name}}}",
            suggestion(name, from_entries - slots.keys(), remedy),
        )
        for text, name in unfilled
    ]


def undialable_targets(
    domain: Domain, sections: Sections, lexicon: Lexicon
) -> list[Mistake]:
    """Warnings about kept values that are not one number, such as "2053 / 2054"."""
    columns = {
        f"{{{slot}_{column}}}": (class_name, column)
        for slot, class_name in _name_slots(domain, sections).items()
        for column in map(data_key, domain.classes[class_name].keep)
    }
    responses = [value for _, value in _pairs(*sections["responses"])]
    warnings = []
    for text in _texts(*_under("transfer", *_under("metadata", *responses))):
        if text.value not in columns:
            continue
        class_name, column = columns[text.value]
        odd = [
            entry
            for entry in lexicon.entries(class_name)
            if not _DIALABLE.fullmatch(as_dialled(entry.data.get(column, "")))
        ]
        if odd:
            more = f", and {len(odd) - 1:,} more" if odd[1:] else ""
            first = f"{quoted(odd[0].data[column])} of {quoted(odd[0].name)}"
            problem = f"a transfer may not be able to dial {first}{more}"
            warnings.append(Mistake(text.where, problem, "list one number in figures"))
    return warnings


def _name_slots(domain: Domain, sections: Sections) -> dict[str, str]:
    return {
        slot.value: entity.value
        for slot, definition in _pairs(*sections["slots"])
        for entity in _texts(*_under("entity", *_under("mappings", definition)))
        if entity.value in domain.classes
    }


def _placeholders(text: Text) -> list[str]:
    return re.findall(r"\{([\w.]+)\}", text.value)


def _pairs(*nodes: Node) -> Iterator[tuple[Text, Node]]:
    """The keys and values of mappings, also of those in lists."""
    for node in nodes:
        if isinstance(node, Pairs):
            yield from node.values
        elif isinstance(node, Items):
            yield from _pairs(*node.values)


def _under(key: str, *nodes: Node) -> Iterator[Node]:
    return (value for name, value in _pairs(*nodes) if name.value == key)


def _texts(*nodes: Node) -> Iterator[Text]:
    """Texts, the items of lists, and the keys of mappings."""
    for node in nodes:
        if isinstance(node, Items):
            yield from _texts(*node.values)
        elif isinstance(node, Pairs):
            yield from (key for key, _ in node.values)
        elif node.value:
            yield node
