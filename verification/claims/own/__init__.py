"""A user's own claims: decorated plain functions, tried in supervised workers.

`decorators` marks the functions, and `collecting` makes a `Paper` of them. `supervising` keeps
their crashes and hangs apart from ours. `examining` runs the search, and puts each instance to a
test from `answers` (algorithms and bounds) or `lemmas` (claims about optimal schedules).
`rounding` makes sure that floats are not the cause of a failure.
"""
