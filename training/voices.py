"""Synthetic voices. Each says which phones it spoke, and those label its speech."""

import re
import subprocess
import tempfile
import unicodedata
from functools import cache
from typing import Any

import numpy as np

from lexicon_db.sounds.phones import PHONE_IDS
from recognizer import Audio

VOICES = {
    "train": (
        "piper:ljspeech",
        "piper:cori",
        "flite:awb",
        "flite:kal16",
        "espeak:en-us",
    ),
    "tune": ("flite:slt", "festival:ked"),
    "test": ("piper:john", "flite:rms"),
}
_PIPER_FILES = {
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
    "cori": "en/en_GB/cori/high/en_GB-cori-high.onnx",
}
_AMERICAN = "en-us"
_SPEAKERS_ACCENT = {"cori": "en"}  # of those who are not American
_ESPEAK_VARIANTS = ("m1", "m2", "m3", "m7", "f1", "f2", "f3", "f4", "klatt", "klatt2")
_IPA_PAIRS = """
    aɪ=AY aʊ=AW eɪ=EY oʊ=OW əʊ=OW ɔɪ=OY tʃ=CH dʒ=JH ɚɹ=ER ɜɹ=ER ʔn=T+AH+N ɑ=AA æ=AE a=AE
    ʌ=AH ə=AH ɐ=AH ɔ=AO o=AO ɛ=EH e=EH ɜ=ER ɚ=ER ɪ=IH ᵻ=IH i=IY ʊ=UH u=UW ð=DH θ=TH
    ʃ=SH ʒ=ZH ŋ=NG ɡ=G ɹ=R ɾ=T ʔ=T j=Y h=HH x=K ɬ=L ɒ=AA
"""  # noqa: RUF001
_ESPEAK_IPA = dict(pair.split("=") for pair in _IPA_PAIRS.split())

Phones = tuple[str, ...]


def speak(text: str, voice: str) -> Audio:
    """The text in one of `VOICES`, at its usual pace."""
    return speak_with_phones(text, voice, np.random.default_rng(0), variety=0.0)[0]


def speak_with_phones(
    text: str, voice: str, random: np.random.Generator, variety: float = 1.0
) -> tuple[Audio, Phones]:
    """`voice` is one of VOICES; `variety` scales the random changes of pace."""
    engine, name = voice.split(":")
    stretch = float(np.exp(variety * random.normal(0.03, 0.12)))
    if engine == "piper":
        accent = _SPEAKERS_ACCENT.get(name, _AMERICAN)
        return _piper(text, name, stretch), espeak_phones(text, accent)
    with tempfile.NamedTemporaryFile(suffix=".wav") as wave:
        if engine == "flite":
            phones = _flite(text, name, stretch, wave.name)
        elif engine == "festival":
            chosen = f"(voice_{name}_diphone)"
            _run("text2wave", "-eval", chosen, "-o", wave.name, stdin=text)
            phones = ()  # it is never trained on
        else:
            variant = f"{name}+{random.choice(_ESPEAK_VARIANTS)}"
            pace = str(round(165 / stretch))
            _run("espeak-ng", "-v", variant, "-s", pace, "-w", wave.name, stdin=text)
            phones = espeak_phones(text)
        return Audio.read(wave.name), phones


def _flite(text: str, name: str, stretch: float, path: str) -> Phones:
    options = ["-voice", name, "--setf", f"duration_stretch={stretch}", "-ps"]
    printed = _run("flite", *options, "-t", text, "-o", path)
    phones = printed.upper().replace("AX", "AH").split()
    return tuple(phone for phone in phones if phone in PHONE_IDS)


def espeak_phones(text: str, accent: str = _AMERICAN) -> Phones:
    """eSpeak's pronunciation, in our phones."""
    ipa = unicodedata.normalize("NFD", "".join(_phonemes(text, accent)))
    ipa = "".join(
        symbol for symbol in ipa if unicodedata.category(symbol) in ("Ll", "Lo", "Zs")
    )
    symbols = re.findall("|".join(_ESPEAK_IPA) + "|.", ipa)
    phones = "+".join(
        _ESPEAK_IPA.get(symbol, symbol.upper()) for symbol in symbols
    ).replace("+R+R+", "+R+")
    return tuple(phone for phone in phones.split("+") if phone in PHONE_IDS)


def _phonemes(text: str, accent: str) -> list[str]:
    return [
        symbol
        for sentence in _espeak().phonemize(accent, text)
        for symbol in (*sentence, " ")
    ][:-1]


def _piper(text: str, name: str, stretch: float) -> Audio:
    from piper import SynthesisConfig

    voice = _piper_voice(name)
    # Even the American voices learned from British symbols. Given American ones, they
    # drop sounds: "Seattle" comes out as "Seal".
    ids = voice.phonemes_to_ids(_phonemes(text, voice.config.espeak_voice))
    samples = voice.phoneme_ids_to_audio(ids, SynthesisConfig(length_scale=stretch))
    return Audio(0.7 * samples / np.abs(samples).max(), voice.config.sample_rate)


@cache
def _espeak() -> Any:
    from piper.phonemize_espeak import EspeakPhonemizer

    return EspeakPhonemizer()


@cache
def _piper_voice(name: str) -> Any:
    import json
    from pathlib import Path

    from huggingface_hub import hf_hub_download
    from piper import PiperConfig, PiperVoice

    from recognizer.acoustic.runtime import session

    model, config = (
        Path(hf_hub_download("rhasspy/piper-voices", _PIPER_FILES[name] + end))
        for end in ("", ".json")
    )
    return PiperVoice(
        session=session(model, 1),
        config=PiperConfig.from_dict(json.loads(config.read_text())),
    )


def _run(*command: str, stdin: str = "") -> str:
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, check=True
    ).stdout
