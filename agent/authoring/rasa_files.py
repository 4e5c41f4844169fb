"""Check that Rasa's files agree with one another, without waiting for Rasa to load."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from agent.authoring.action_findings import (
    Sections,
    check_actions,
    check_transfers,
    undialable_targets,
)
from lexicon_db import Lexicon
from recognizer.domain import Domain
from recognizer.domain.examples import yaml_files
from recognizer.domain.loader import SPEECH_FILE, read_domain
from recognizer.domain.mistakes import Location, Mistake, Mistakes, quoted, suggestion
from recognizer.domain.yaml_nodes import Items, Node, Pairs, Text, as_items, as_mapping
from recognizer.domain.yaml_reader import parse_yaml, read_text

_RASA_INTENTS = {"back", "nlu_fallback", "out_of_scope", "restart", "session_start"}
_RASA_ACTIONS = {
    "...", "action_back", "action_deactivate_loop", "action_default_ask_affirmation",
    "action_default_ask_rephrase", "action_default_fallback", "action_extract_slots",
    "action_listen", "action_restart", "action_revert_fallback_events",
    "action_session_start", "action_two_stage_fallback", "action_unlikely_intent",
}  # fmt: skip


def check_rasa_files(folder: Path) -> Mistakes:
    """Files that Rasa cannot read, and what they use but nothing provides.

    This runs the folder's actions.py.
    """
    mistakes = Mistakes()
    sections = _sections(folder, mistakes)
    if mistakes or not (sections["intents"] or sections["responses"]):
        # What is declared is not known, or this domain is for the recognizer alone.
        return mistakes

    forms = _names(sections["forms"])
    declared = {
        "intent": _names(sections["intents"]) | _RASA_INTENTS,
        "action": _names(sections["actions"] + sections["responses"])
        | forms
        | _RASA_ACTIONS,
        "active_loop": forms | {"", "~", "null", "action_two_stage_fallback"},
    }
    for section in (*sections["nlu"], *sections["rules"], *sections["stories"]):
        for kind, name in _uses(section, declared):
            if name.value.partition("/")[0] not in declared[kind]:
                remedy = suggestion(
                    name.value, declared[kind], "declare it in domain.yml"
                )
                mistakes.append(
                    Mistake(
                        name.where, f"undeclared {kind} {quoted(name.value)}", remedy
                    )
                )
    domain, in_speech_file = read_domain(folder)
    if not in_speech_file:
        mistakes += check_actions(folder, domain, sections)
        mistakes += check_transfers(domain, sections)
    return mistakes


def doubtful_transfers(folder: Path, domain: Domain, lexicon: Lexicon) -> list[Mistake]:
    """Warnings about the entries' values that the responses transfer calls to."""
    return undialable_targets(domain, _sections(folder, Mistakes()), lexicon)


def _sections(folder: Path, mistakes: Mistakes) -> Sections:
    """Each top-level key with its value in every file, since Rasa merges them."""
    sections = defaultdict(list)
    for path in yaml_files(folder):
        if path.name == SPEECH_FILE:
            continue
        with mistakes.noting():
            document = parse_yaml(read_text(path), path)
            if isinstance(document, Pairs):
                for key, value in as_mapping(document, "the file", mistakes).items():
                    sections[key].append(value)
            _check_encoding(path)
    return sections


def _check_encoding(path: Path) -> None:
    try:
        path.read_bytes().decode("utf-8")
    except UnicodeDecodeError as error:
        where = Location(path, error.object.count(b"\n", 0, error.start) + 1)
        raise Mistake(
            where, "Rasa reads only UTF-8", "save the file as UTF-8"
        ) from None


def _names(sections: list[Node]) -> set[str]:
    """What lists or mappings declare. "faq/hours" declares "faq"."""
    names = []
    for item in (item for section in sections for item in as_items(section)):
        if isinstance(item, Pairs):
            names += [key.value for key, _ in item.values]
        elif isinstance(item, Text):
            names.append(item.value)
    return {name.partition("/")[0] for name in names}


def _uses(node: Node, kinds: Collection[str]) -> Iterator[tuple[str, Text]]:
    if isinstance(node, Items):
        for item in node.values:
            yield from _uses(item, kinds)
    elif isinstance(node, Pairs):
        for key, value in node.values:
            if key.value in kinds and isinstance(value, Text):
                yield key.value, value
            elif key.value in ("steps", "condition", "or"):
                yield from _uses(value, kinds)
