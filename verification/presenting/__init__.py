"""Showing results and the catalogue to people, as text, tables and charts."""
