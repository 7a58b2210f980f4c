"""`verify` and `experiment`: a whole run, from its plan to its outcome."""
