"""Modelling words that the vocabulary lacks, and finding where they were said."""
