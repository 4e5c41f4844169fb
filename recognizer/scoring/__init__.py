"""Choosing among the second pass's hypotheses, and saying how sure the choice is."""
