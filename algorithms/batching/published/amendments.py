"""Departures from the printed text, each of which the audit tries by name."""

from enum import Flag, auto


class Amendment(Flag):
    """With `NONE` every algorithm runs as printed."""

    NONE = 0

    LONE_JOB_BATCHES = auto()
    """DP2 takes h <= l - 1, as DP1 does, so a batch may hold a single job."""
    EMPTY_FIRST_PART = auto()
    """Case b) takes t >= 0, so no job of A need precede B."""
    NONEMPTY_SECOND_PART = auto()
    """DP3 keeps some batch of A for after B, as step 2 of Algorithm 3 says."""
    TRUE_END_OF_B = auto()
    """In DP4, f(s) is the end of B's last batch even when no batch of B follows A."""
    CHECK_BOUND = auto()
    """Algorithm 1 and DP3 start B only where it ends by its bound."""
    WIDER_CASE_C = auto()
    """Case c) also takes the instances in which no job of A fits before B."""
    TRY_B_FIRST = auto()
    """Case b) also considers running B at time 0."""
    CHECK_ROOM_FOR_A = auto()
    """All of B runs first, without DP4, where T_A + T_B > Q_B."""
