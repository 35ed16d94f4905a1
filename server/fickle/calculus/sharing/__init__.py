"""Solmi's three cores: one set of rules, and a G and a U for each."""
