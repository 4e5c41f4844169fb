"""Train without TensorFlow if nothing needs it. Importing it takes half the time."""

import importlib
import sys
import types
from pathlib import Path

# Rasa's components that need no TensorFlow. Importing one registers its name.
_LIGHT = {
    "WhitespaceTokenizer": "rasa.nlu.tokenizers.whitespace_tokenizer",
    "FallbackClassifier": "rasa.nlu.classifiers.fallback_classifier",
    "RulePolicy": "rasa.core.policies.rule_policy",
    "MemoizationPolicy": "rasa.core.policies.memoization",
}
_OURS = "agent.rasa_plugin."
# Rasa imports these only to list them, and to see whether the config has one.
_HEAVY = {
    "rasa.engine.recipes.default_components": "DEFAULT_COMPONENTS",
    "rasa.nlu.classifiers.diet_classifier": "DIETClassifier",
    "rasa.nlu.selectors.response_selector": "ResponseSelector",
    "rasa.core.policies.ted_policy": "TEDPolicy",
}


def is_light(config: Path) -> bool:
    """Whether every component is known to be light. Rasa fills an empty list itself."""
    from rasa.shared.utils.io import read_config_file

    settings = read_config_file(config)
    sections = [settings.get("pipeline"), settings.get("policies")]
    return all(
        isinstance(section, list) and section and all(map(_is_light, section))
        for section in sections
    )


def leave_out_heavy_components() -> None:
    """Put empty classes in their place, for the rest of this process."""
    for module, name in _HEAVY.items():
        sys.modules[module] = types.ModuleType(module)
        setattr(sys.modules[module], name, type(name, (), {}))
    for module in _LIGHT.values():
        importlib.import_module(module)


def _is_light(component: object) -> bool:
    name = str(component.get("name")) if isinstance(component, dict) else ""
    return name in _LIGHT or name.startswith(_OURS)
