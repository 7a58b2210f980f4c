"""Proving a function right for all numbers, by running it on unknowns."""
