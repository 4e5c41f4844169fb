"""Help with writing a domain: a folder to start from, and a check of all its files."""
