"""Running a user's function or program, and reading its answer."""
