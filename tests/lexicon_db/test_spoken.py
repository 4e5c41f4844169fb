import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon_db import spoken_form


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("St. Mary\u2019s", "saint marys"),
        ("Sault Ste. Marie", "sault saint marie"),
        ("Port St Lucie", "port saint lucie"),
        ("Liverpool St", "liverpool street"),
        ("High St Kensington", "high street kensington"),
        ("W 42nd St", "west forty second street"),
        ("E Street", "e street"),
        ("Ft. Worth", "fort worth"),
        ("MT. AIRY", "mount airy"),
        ("Coeur d'Alene", "coeur dalene"),
        ("Winston-Salem", "winston salem"),
        ("29 Palms", "twenty nine palms"),
        ("Estates No. 2", "estates number two"),
        ("1,000 Islands", "one thousand islands"),
        ("Cañon City", "canon city"),
        ("Hawai\u02bbi Kai", "hawaii kai"),
        ("Łódź", "lodz"),
        ("Mc Kees Rocks", "mckees rocks"),
        ("Elephant & Castle", "elephant and castle"),
        ("-", ""),
    ],
)
def test_spoken_form(written, spoken):
    assert spoken_form(written) == spoken


@given(st.text() | st.text("0123456789,stndrh. #"))
def test_any_text_gives_plain_words(text):
    assert re.fullmatch("([a-z]+( [a-z]+)*)?", spoken_form(text))
