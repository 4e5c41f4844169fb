"""The OOV word: any phones, under a bigram trained on dictionary entries (Bazzi and Glass 2001)."""

from lexicon_db import Pronunciation
from lexicon_db.dictionary import dictionary
from lexicon_db.phones import PHONES
from recognizer.graph.compile import compile_loop
from recognizer.graph.network import Network
from recognizer.graph.ngram import Ngram


def oov_loop() -> Network:
    model = Ngram(2)
    for pronunciations in list(dictionary().values())[::3]:
        model.learn(pronunciations[0])
    return compile_loop(model, {phone: [Pronunciation((phone,))] for phone in PHONES})
