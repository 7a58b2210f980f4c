"""The five papers' claims. This is content; the engine that tries it is `claims`."""
