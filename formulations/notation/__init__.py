"""Models of the problems in three-field notation. `milp` and `cpsat` share no code."""
