"""Getting instances: drawing them from a seed, loading them from files, and shrinking them."""
