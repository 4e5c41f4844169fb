"""Search of a very long list of names by sound."""
