"""Accuracy on labelled recordings."""
