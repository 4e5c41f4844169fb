"""A domain's class language models (Hetherington 1995): for decoding, and by topic."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from recognizer.domain.definition import OTHER, Domain, Sentence
from recognizer.domain.rule_reader import built_in_rules
from recognizer.domain.rule_wordings import Wordings
from recognizer.graph.grammar import HESITATIONS
from recognizer.graph.kneser_ney import KneserNey
from recognizer.graph.ngram import END, START, History, Ngram
from recognizer.graph.rule_pairs import rule_pairs
from recognizer.graph.text import UNKNOWN, TextDomain

_OTHER = f"{{{OTHER}}}"
# Of each sentence's weight, so much goes to a copy with words from outside the domain.
_STRAY_SHARE = 0.08
_BARE_NAME_SHARE = 0.06  # of all the weight goes to names said alone
_EXPECTED_COUNT = 300.0  # how much evidence "the caller answers the question" counts as
_UNEXPECTED_SHARE = 0.2  # and so much of that again goes to saying anything else
_ANSWER_LENGTH = 3  # words; a longer sentence with a class is no bare answer
# What the rules of phrases add to the sentences: a share of the weight of all words,
# a share of that of each word's followers, and the least that the latter comes to.
_RULE_WORDS_SHARE = 0.05
_RULE_PAIRS_SHARE = 0.1
_RULE_PAIRS_COUNT = 8.0
_WORD_RUNS_SHARE = 1.0  # counted runs weigh as much as all the rest
# After a word that often leads to a name, each hesitation gets a share of the names'
# count. A name is then expected as firmly as if it had been seen so many times.
_HESITATION_LEAST_COUNT, _HESITATION_SHARE, _AFTER_HESITATION = 2.0, 0.04, 5.0

Weighted = Iterable[tuple[Sequence[str], float]]
# What a sentence is counted as, and at what share of its weight.
Rewrite = Callable[[Sequence[str]], Weighted]


def start_history(expect: str | None) -> History:
    """The history that begins a sentence, after a question or after none."""
    return (START if expect is None else f"<{expect}>",)


def expectations(domain: Domain) -> list[str]:
    """All that a question may ask for: classes, topics and rules."""
    if isinstance(domain, TextDomain):
        return []
    topics = [sentence.topic for sentence in domain.sentences]
    names = [*domain.classes, *domain.word_classes, *topics, *_expected_rules(domain)]
    return list(dict.fromkeys(names))


def _expected_rules(domain: Domain) -> list[str]:
    """The built-in rules that a question may ask for, such as "date"."""
    usual = built_in_rules().usual if domain.rules.fingerprint else {}
    return [name for name, rule in usual.items() if not rule.is_helper]


def decoding_model(domain: Domain) -> Ngram:
    """The trigram of words and classes that the decoder's graph is made from."""
    counted = counted_model(domain, 3, lambda tokens: [(tokens, 1.0)])
    if isinstance(domain, TextDomain):
        return KneserNey(counted, least=[0, 2])
    if domain.rules.fingerprint:  # a bare list of names has no rules
        _add_rules(counted, domain)
        _add_word_runs(counted, domain)
        _add_hesitations(counted, domain)
    return counted


def counted_model(domain: Domain, order: int, rewrite: Rewrite) -> Ngram:
    """Count the domain's sentences, each as `rewrite` gives it.

    Each expectation is a start of its own, so that one graph serves them all.
    """
    model = Ngram(order)
    sentences: Weighted
    if isinstance(domain, TextDomain):
        model.include([*domain.vocabulary, f"{{{UNKNOWN}}}"])
        sentences = ((each.tokens, each.weight) for each in domain.sentences)
    else:
        classes = (OTHER, *domain.classes, *domain.word_classes)
        model.include(f"{{{name}}}" for name in classes)
        sentences = _with_strays(domain)
    for tokens, weight in sentences:
        for written, share in rewrite(tokens):
            model.learn(written, weight * share)

    opening = model.counts[(START,)]
    total = sum(opening.values())
    unexpected = _UNEXPECTED_SHARE * _EXPECTED_COUNT
    for expect in expectations(domain):
        history = start_history(expect)
        for word, count in opening.items():
            model.count(history, word, unexpected * count / total)
        _count_answers(model, history, _answers(domain, expect), rewrite)
    return model


def _count_answers(
    model: Ngram, history: History, answers: Sequence[Sentence], rewrite: Rewrite
) -> None:
    """Count the first two words of each answer, after the question's own start."""
    scale = _EXPECTED_COUNT / sum(answer.weight for answer in answers)
    for answer in answers:
        for written, share in rewrite(answer.tokens):
            weight = scale * answer.weight * share
            first, second = (*written, END, END)[:2]
            model.include([first, second])
            model.count(history, first, weight)
            if model.order > 2 and (first,) in model.counts:
                model.count((*history, first), second, weight)


def _add_word_runs(model: Ngram, domain: Domain) -> None:
    """Add the domain's counted runs, scaled to a share of all that the model has."""
    words = sum(count for run, count in domain.word_runs.items() if len(run) == 1)
    scale = _WORD_RUNS_SHARE * model.total(()) / words if words else 1.0
    for run, count in domain.word_runs.items():
        model.include(token for token in run if token != START)
        model.count(run[:-1], run[-1], scale * count)


def _add_hesitations(model: Ngram, domain: Domain) -> None:
    """Callers hesitate most before a name, and then go on as they would have."""
    model.include(HESITATIONS)
    names = [f"{{{name}}}" for name in domain.classes]
    for history, followers in list(model.counts.items()):
        if len(history) != 1 or history[0] in (START, *HESITATIONS):
            continue
        before_names = sum(followers.get(name, 0.0) for name in names)
        if before_names < _HESITATION_LEAST_COUNT:
            continue
        for sound in HESITATIONS:
            weight = _HESITATION_SHARE * before_names
            model.count(history, sound, weight)
            for name in filter(followers.get, names):
                share = followers[name] / before_names
                model.count((sound,), name, weight * share)
                model.count((*history, sound), name, _AFTER_HESITATION * share)


def _add_rules(model: Ngram, domain: Domain) -> None:
    """Let every phrase of the grammar be heard, whether or not a sentence has it.

    Square roots even the weights out, since a rule says little of what is common.
    """
    pairs = rule_pairs(domain)
    words: dict[str, float] = defaultdict(float)
    for followers in pairs.values():
        for word, weight in followers.items():
            words[word] += weight
    del words[END]
    model.include([*words, *(word for word in pairs if word != START)])
    model.suggest((), _roots(words), _RULE_WORDS_SHARE * model.total(()))
    for word, followers in pairs.items():
        weight = max(_RULE_PAIRS_COUNT, _RULE_PAIRS_SHARE * model.total((word,)))
        if followers:
            model.suggest((word,), _roots(followers), weight)


def _roots(weights: dict[str, float]) -> dict[str, float]:
    return {word: weight**0.5 for word, weight in weights.items()}


def topic_models(domain: Domain, general: Ngram) -> dict[str, Ngram]:
    """A trigram of each topic's sentences, with the general model's vocabulary."""
    if isinstance(domain, TextDomain):
        return {}
    models: dict[str, Ngram] = defaultdict(lambda: Ngram(3))
    for sentence in domain.sentences:
        models[sentence.topic].learn(sentence.tokens, sentence.weight)
    for model in models.values():
        model.include(general.counts[()])
    return dict(models)


def _bare(domain: Domain, name: str, weight: float) -> list[Sentence]:
    """A member of the class said alone, and with its region if it has one."""
    sentences = [Sentence(name, (f"{{{name}}}",), weight)]
    regions = domain.classes[name].regions if name in domain.classes else None
    if regions:
        sentences.append(Sentence(name, (f"{{{name}}}", f"{{{regions}}}"), weight))
    return sentences


def _answers(domain: Domain, expect: str) -> Sequence[Sentence]:
    """What callers say when they are asked for a topic, a rule or a class."""
    if expect not in domain.classes and expect not in domain.word_classes:
        if of_topic := [each for each in domain.sentences if each.topic == expect]:
            return of_topic
        wordings = Wordings(domain.rules, {*domain.classes, *domain.word_classes})
        return wordings.spelled_out([Sentence(expect, (f"{{{expect}}}",))])
    short = [
        s
        for s in domain.sentences
        if len(s.tokens) <= _ANSWER_LENGTH and f"{{{expect}}}" in s.tokens
    ]
    return short + _bare(domain, expect, 1 + sum(sentence.weight for sentence in short))


def _with_strays(domain: Domain) -> Iterator[tuple[Sequence[str], float]]:
    """The examples, and also names alone, chatter, and examples with stray words."""
    chance = random.Random(0)
    total = max(sum(sentence.weight for sentence in domain.sentences), 20.0)
    bare = []
    for name in domain.classes:
        bare += _bare(domain, name, total * _BARE_NAME_SHARE / 2)
    for sentence in (*domain.sentences, *bare):
        yield sentence.tokens, sentence.weight
        # The stray word goes in anywhere, and half of the time it replaces a word.
        at = chance.randrange(len(sentence.tokens) + 1)
        rest = sentence.tokens[at + chance.randrange(2) :]
        if sentence not in bare:
            yield (*sentence.tokens[:at], _OTHER, *rest), sentence.weight * _STRAY_SHARE
    for length in (1, 2, 4):
        yield (_OTHER,) * length, total * 0.01
    yield (), total * 0.02
