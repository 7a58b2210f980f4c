"""The tables and figures of a folder of results."""

from .all_formats import report

__all__ = ["report"]
