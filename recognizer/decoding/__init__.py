"""The beam decoder, its word lattices and their N-best lists."""
