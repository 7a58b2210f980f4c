"""Algorithms for names in three-field notation."""
