"""The audit: trying the papers' claims, and writing down the verdicts with their evidence."""

from .ledger import Ledger
from .trials import audit

__all__ = ["Ledger", "audit"]
