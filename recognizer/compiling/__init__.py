"""Joins the graphs of `graph/` and the models of `oov/` into a domain's grammar."""
