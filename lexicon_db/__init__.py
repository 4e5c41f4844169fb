"""The SQLite store of names, their pronunciations, and search by spelling."""

from lexicon_db.errors import InputError
from lexicon_db.records import Entry, Match, Pronunciation, SpokenName
from lexicon_db.spoken import spoken_form

__all__ = ["Entry", "InputError", "Match", "Pronunciation", "SpokenName", "spoken_form"]
