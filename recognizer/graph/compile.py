"""Compose a lexicon with an n-gram model in pynini, and flatten the result.

Each word ends in an arc of its own that takes no time. Those arcs tell homophones apart, so that the
graph can be determinized, and they stay at the word's true end, so that the lattice has exact times.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pynini

from lexicon_db import Pronunciation
from lexicon_db.phones import PHONE_IDS
from recognizer.graph.network import LABELS, RETURN, Network
from recognizer.graph.ngram import END, START, History, Ngram

_BACKOFF = 1 << 30
_SILENT = (Pronunciation(()),)


def compile_sentences(
    model: Ngram,
    pronunciations: Mapping[str, Sequence[Pronunciation]],
    words: Sequence[str],
    starts: Sequence[History],
) -> tuple[Network, list[int]]:
    """The graph of whole sentences, and the state at which each of the start histories enters it.

    A word's number is its place in `words`. One without a pronunciation is a class, filled in by the decoder.
    """
    graph = _compose(model, pronunciations, words, starts)
    entrances = sorted((arc.ilabel, arc.nextstate) for arc in graph.arcs(graph.start()))
    return _flatten(graph), [state for _, state in entrances]


def compile_loop(model: Ngram, pronunciations: Mapping[str, Sequence[Pronunciation]]) -> Network:
    """Any sequence of sub-word units, as a graph to splice in. It starts at state 0 and ends word 0."""
    units = list(pronunciations)
    graph = _compose(model, pronunciations, units, [(START,)])
    unit_ends = [(LABELS + number, 0) for number in range(len(units) + 1)]
    graph.relabel_pairs(unit_ends, unit_ends).rmepsilon()
    mapper = pynini.EncodeMapper(graph.arc_type(), encode_labels=True, encode_weights=True)
    graph = pynini.determinize(graph.encode(mapper)).minimize().decode(mapper).rmepsilon()
    exit_state = graph.add_state()
    for state in graph.states():
        if math.isfinite(float(graph.final(state))):
            graph.add_arc(state, pynini.Arc(LABELS, LABELS, graph.final(state), exit_state))
    loop = _flatten(graph)
    assert graph.start() == 0
    return loop._replace(target=np.where(loop.target == exit_state, RETURN, loop.target).astype(np.int32))


def _compose(
    model: Ngram,
    pronunciations: Mapping[str, Sequence[Pronunciation]],
    words: Sequence[str],
    starts: Sequence[History],
) -> pynini.Fst:
    labels = {word: LABELS + number for number, word in enumerate(words)}
    entrances = {LABELS + len(words) + number: history for number, history in enumerate(starts)}
    sounds = {label: pronunciations.get(word, _SILENT) for word, label in labels.items()}
    lexicon = _lexicon(sounds | dict.fromkeys([_BACKOFF, *entrances], _SILENT))
    grammar = _grammar(model, labels, entrances)
    return pynini.determinize(pynini.compose(lexicon.arcsort("olabel"), grammar).project("input"))


def _lexicon(sounds: Mapping[int, Sequence[Pronunciation]]) -> pynini.Fst:
    lexicon = pynini.Fst()
    home = lexicon.add_state()
    lexicon.set_start(home).set_final(home)
    for word, pronunciations in sounds.items():
        for pronunciation in pronunciations:
            state, output, cost = home, word, -math.log(pronunciation.weight)
            for phone in pronunciation.phones:
                following = lexicon.add_state()
                lexicon.add_arc(state, pynini.Arc(PHONE_IDS[phone], output, cost, following))
                state, output, cost = following, 0, 0.0
            lexicon.add_arc(state, pynini.Arc(word, output, cost, home))
    return lexicon


def _grammar(model: Ngram, labels: Mapping[str, int], entrances: Mapping[int, History]) -> pynini.Fst:
    grammar = pynini.Fst()
    grammar.set_start(grammar.add_state())
    states = {history: grammar.add_state() for history in model.counts}

    def add(source: int, label: int, probability: float, history: History) -> None:
        grammar.add_arc(
            source, pynini.Arc(label, label, -math.log(probability), states[model.known_part(history)])
        )

    for label, history in entrances.items():
        add(grammar.start(), label, 1.0, history)
    for history, state in states.items():
        grammar.set_final(state, -math.log(model.probability(history, END)))
        for word in model.counts[history].keys() - {END}:
            add(state, labels[word], model.probability(history, word), (*history, word))
        if history:
            add(state, _BACKOFF, model.backoff(history), history[1:])
    return grammar.arcsort("ilabel")


def _flatten(graph: pynini.Fst) -> Network:
    rows = [
        (s, arc.ilabel, arc.nextstate, float(arc.weight)) for s in graph.states() for arc in graph.arcs(s)
    ]
    arcs = np.array(rows)
    backoffs = arcs[arcs[:, 1] == _BACKOFF]
    network = Network.of_arcs(graph.num_states(), *arcs[arcs[:, 1] != _BACKOFF].T)
    network.backoff[backoffs[:, 0].astype(int)] = backoffs[:, 2]
    network.backoff_cost[backoffs[:, 0].astype(int)] = backoffs[:, 3]
    network.final_cost[:] = [float(graph.final(state)) for state in graph.states()]
    return network
