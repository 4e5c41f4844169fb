"""Compile a domain's sentences, word classes and OOV model, and lay them end to end."""

import math

import numpy as np

from lexicon_db import Lexicon
from recognizer.domain.definition import OTHER, Domain
from recognizer.graph.class_models import (
    decoding_model,
    expectations,
    start_history,
    topic_models,
)
from recognizer.graph.compile import (
    Runs,
    compile_hybrid,
    compile_loop,
    compile_sentences,
)
from recognizer.graph.grammar import Grammar, Kind, Term
from recognizer.graph.network import LABELS, Network, join
from recognizer.graph.ngram import END
from recognizer.graph.text import TextDomain
from recognizer.graph.tree import Sounds, word_tree
from recognizer.oov.models import MODELS, Material
from recognizer.settings import Settings


def compile_grammar(
    domain: Domain, settings: Settings, lexicon: Lexicon | None = None
) -> Grammar:
    """Everything that the decoder needs of a domain, but for the lexicon's names."""
    material = Material(domain, lexicon, settings.oracle_words)
    model = decoding_model(domain)
    oov = MODELS[settings.oov_model](material)
    is_flat = oov.way_in == "flat"

    # Words are numbered: classes, the sentences' words, <unk>, each <oov>, members.
    classes = [OTHER, *domain.classes, *domain.word_classes]
    tokens = [f"{{{name}}}" for name in classes]
    own_words = sorted(model.counts[()].keys() - {END, *tokens})
    sounds = {word: material.sounds(word) for word in own_words}
    words = [*tokens, *own_words]
    terms = [Term(text, Kind.WORD) for text in words]
    terms.append(Term("<unk>", Kind.OTHER, OTHER))
    oov_words = {name: len(terms) + n for n, name in enumerate(domain.classes)}
    terms += [Term("<oov>", Kind.OOV, name) for name in domain.classes]

    # The graphs that fill classes. Words from outside the domain are ordinary words,
    # whatever models the names.
    is_plain = settings.oov_model == "dictionary"
    plain = oov if is_plain else MODELS["dictionary"](material)
    plain_loop = compile_loop(plain.model, plain.units)
    fillers = {OTHER: _ending(plain_loop, len(words), settings.other_weight)}
    for name, members in domain.word_classes.items():
        costs = np.full(len(members), settings.language_weight * math.log(len(members)))
        member_sounds = Sounds.of(map(material.sounds, members))
        fillers[name] = word_tree(member_sounds, costs, len(terms))
        for text, value in members.items():
            terms.append(Term(text, Kind.MEMBER, name, value))
    if not is_flat:
        loop = compile_loop(oov.model, oov.units)
        for name, word in oov_words.items():
            fillers[name] = _ending(loop, word, settings.oov_weight)

    # The graphs of sentences. A flat model has its own, so the one without units is
    # then needed only for a second pass, which plain text does not have.
    expected = [None, *expectations(domain)]
    histories = [start_history(expect) for expect in expected]
    graphs = []
    if not (is_flat and isinstance(domain, TextDomain)):
        graphs.append(compile_sentences(model, sounds, words, histories))
    if is_flat:
        runs = Runs(
            units=oov.units,
            words=list(oov_words.values()),
            entry_cost=settings.oov_cost / settings.language_weight,
            weight=settings.oov_weight / settings.language_weight,
        )
        graphs.append(compile_hybrid(oov.model, sounds, words, histories, runs))

    parts = [graph.scaled(settings.language_weight) for graph, _ in graphs]
    network, offsets = join([*parts, *fillers.values()])
    entrances = [
        [int(offset) + state for state in states]
        for (_, states), offset in zip(graphs, offsets, strict=False)
    ]
    filler_starts = dict(zip(fillers, offsets[len(graphs) :].tolist(), strict=True))
    if is_flat:
        *others, unit_start = entrances[-1]
        hybrid_starts = dict(zip(expected, others, strict=True))
    else:
        unit_start = filler_starts[next(iter(domain.classes), OTHER)]
        hybrid_starts = {}
    return Grammar(
        network,
        terms,
        classes,
        open_classes=frozenset([OTHER, *domain.classes]),
        starts=dict(zip(expected, entrances[0], strict=False)),
        fillers=dict.fromkeys(classes, -1) | filler_starts,
        model=model,
        topics=topic_models(domain, model),
        unit_start=unit_start,
        hybrid_starts=hybrid_starts,
    )


def _ending(loop: Network, word: int, weight: float) -> Network:
    """The loop, scaled, and ending this word in place of word 0."""
    label = np.where(loop.label == LABELS, LABELS + word, loop.label)
    return loop.scaled(weight)._replace(label=label)
