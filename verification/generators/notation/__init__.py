"""Instances of any name in three-field notation, and random names. Each key is drawn on its own."""

from .drawing import edge_case, generator
from .names import random_names
from .tiny import tiny, tiny_scope
from .transforms import transforms

__all__ = ["edge_case", "generator", "random_names", "tiny", "tiny_scope", "transforms"]
