"""The forms of a name with a dose in it, such as "METFORMIN HCL ER 500 MG TAB"."""

import re

from lexicon_db.names.amounts import plain_amounts
from lexicon_db.names.forms import Form, combined, joined, left_out
from lexicon_db.names.read_aloud import last_dose, readings

# How often a part is said in another way, beside 1 for the way that it is written.
_WITHOUT_AMOUNT = 0.2  # "lisinopril"
_WITHOUT_ENDING = 0.8  # "... ten milligrams", for "... 10 mg oral tablet"
_WITHOUT_SALT = 0.5
_DOSE_FIRST = 0.05  # "ten milligrams of lisinopril"
_FIRST_INGREDIENT = 0.3  # "hydrocodone 5/325"
_WITHOUT_VOLUME = 0.6  # "amoxicillin 250 mg", for 250 mg/5 mL
_MARK_MOVED = 0.4  # "metformin 500 mg ER", for Metformin ER 500 mg
_IN_OTHER_WORDS = 0.4  # "extended release" for ER, "tablets" for "tablet"

_SALT = re.compile(
    r"(?<=\w) (hydrochloride|hcl|sodium|potassium|calcium|sulfate|besylate|succinate"
    r"|tartrate|maleate|mesylate|fumarate|acetate|citrate|phosphate)\b",
    re.IGNORECASE,
)
# These are said letter by letter. Elsewhere SR would be "senior", and DR "drive".
_RELEASE_MARKS = {
    "er": "extended release", "xr": "extended release", "xl": "extended release",
    "sr": "sustained release", "dr": "delayed release", "cr": "controlled release",
    "ir": "immediate release", "la": "long acting", "ec": "enteric coated",
    "ds": "double strength", "odt": "orally disintegrating",
}  # fmt: skip
_DOSAGE_FORMS = {
    "tab": "tablet", "tablet": "tablet", "cap": "capsule", "capsule": "capsule",
    "susp": "suspension", "soln": "solution", "inj": "injection", "oint": "ointment",
}  # fmt: skip
_COUNTED = ("tablet", "capsule")
_MARK = re.compile(
    rf"(?<=[ (,])({'|'.join([*_RELEASE_MARKS, *_DOSAGE_FORMS])})s?\b\.?", re.IGNORECASE
)
_RELEASE = re.compile(rf"(?i)[ ,]+({'|'.join(_RELEASE_MARKS)})\b\.?")
_PER_VOLUME = re.compile(r"(?i)(?<=[a-z]) ?/ ?[0-9.]+ ?ml$")
_PACKED = re.compile(r"(?i)(.*[0-9]) (?:vial|pen|tab(?:let)?|cap(?:sule)?)s?")
_FIRST_AMOUNT = re.compile(r"\s\.?[0-9][0-9./ -]*(?:$|[A-Za-z%])")


def dose_forms(name: str) -> list[Form]:
    """The whole name, then what is left without its ending, its salt or its dose.

    Empty unless the name is some words followed by an amount.
    """
    text = plain_amounts(name)
    last = last_dose(text)
    first = _FIRST_AMOUNT.search(text[: last.end()]) if last else None
    if not (first and last):
        packed = _PACKED.fullmatch(text)
        return readings(text) + _without_packing(packed[1]) if packed else []
    drug, ending = text[: first.start()], text[last.end() :]
    drugs = _drug_forms(drug)
    amount = text[first.start() : last.end()].strip()
    amounts = readings(amount)
    if ending.strip().startswith("/"):  # 25 mcg/hr
        whole = combined(drugs, readings(text[first.start() :].strip()))
    else:
        whole = combined(drugs, amounts, _worded(ending))
    shorter = [form.times(_WITHOUT_ENDING) for form in amounts]
    forms = whole + combined(drugs, [*shorter, left_out(_WITHOUT_AMOUNT)])
    if "/" in drug:
        ingredient = Form.of(drug.split("/")[0], _FIRST_INGREDIENT)
        forms += combined([ingredient], shorter)
    if _PER_VOLUME.search(amount):
        strengths = readings(_PER_VOLUME.sub("", amount))
        bare = combined(drugs, strengths, [left_out(1.0), *_worded(ending)])
        forms += [form.times(_WITHOUT_VOLUME) for form in bare]
    forms += _with_mark_moved(drug, amounts, ending)
    return forms + _dose_first(amounts[0], drugs[0])


def _drug_forms(drug: str) -> list[Form]:
    """The words before a dose, with their salt and without."""
    unsalted = _worded(_SALT.sub("", drug))
    return _worded(drug) + [form.times(_WITHOUT_SALT) for form in unsalted]


def _with_mark_moved(drug: str, amounts: list[Form], ending: str) -> list[Form]:
    """A mark such as ER is said before the dose or after it, wherever it is listed."""
    found = _RELEASE.search(drug) or _RELEASE.search(ending)
    if not found or ending.strip().startswith("/"):
        return []
    drug, ending = _RELEASE.sub("", drug, 1), _RELEASE.sub("", ending, 1)
    drugs = _drug_forms(drug)
    marks, endings = _mark_readings(found[1]), [left_out(1.0), *_worded(ending)]
    forms = combined(drugs, marks, amounts, endings)
    forms += combined(drugs, amounts, marks, endings)
    return [form.times(_MARK_MOVED) for form in forms]


def _without_packing(text: str) -> list[Form]:
    """What is left of "Humulin 70/30 vial", whose numbers have no unit."""
    return [form.times(_WITHOUT_ENDING) for form in readings(text)]


def _dose_first(amount: Form, drug: Form) -> list[Form]:
    """Such as "ten milligram lisinopril" and "ten milligrams of lisinopril"."""
    singular = Form(amount.spoken.removesuffix("s"), amount.written.removesuffix("s"))
    ways = singular, amount, joined(amount, Form.of("of"))
    return [joined(way, drug).times(_DOSE_FIRST) for way in ways]


def with_marks_read(text: str) -> str | None:
    """The spoken form of a text that has a mark such as SR or TAB. Otherwise None."""
    return _worded(text)[0].spoken if _MARK.search(text) else None


def _worded(text: str) -> list[Form]:
    """The ways to say the words before or after a dose."""
    pieces = _MARK.split(text)
    choices = [
        _mark_readings(piece) if at % 2 else readings(piece.strip())
        for at, piece in enumerate(pieces)
    ]
    return combined(*choices)


def _mark_readings(mark: str) -> list[Form]:
    key = mark.lower()
    if meaning := _RELEASE_MARKS.get(key):
        return [Form(" ".join(key), mark.upper()), Form.of(meaning, _IN_OTHER_WORDS)]
    word = _DOSAGE_FORMS[key]
    plurals = [Form.of(f"{word}s", _IN_OTHER_WORDS)] if word in _COUNTED else []
    return [Form.of(word), *plurals]
