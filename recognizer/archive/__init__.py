"""Recorded speech: store it, search it for any term, and learn from it the words that a lexicon lacks."""
