"""The errors that schedcheck raises on purpose."""

Location = tuple[str | int, ...]


class SchedcheckError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(SchedcheckError, ValueError):
    """Bad input or usage.

    Attributes
    ----------
    cause
        What is wrong.
    location
        The keys and zero-based list indices that lead to it inside an instance.
    source
        The file, and the line or row, when known.
    """

    def __init__(self, cause: str, location: Location = (), source: str = "") -> None:
        super().__init__(cause, location, source)
        self.cause = cause
        self.location = location
        self.source = source

    @property
    def path(self) -> str:
        """The location as text, such as `jobs[2].p`."""
        keys = (f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.location)
        return "".join(keys).lstrip(".")

    def __str__(self) -> str:
        text = ": ".join(part for part in (self.source, self.path, self.cause) if part)
        # JSON can hold half of a surrogate pair, which neither pydantic nor a file can encode.
        return text.encode(errors="backslashreplace").decode()

    def within(self, source: str) -> "InputError":
        """Return the same error, placed in a file."""
        return InputError(self.cause, self.location, source)


class BrokenRule(SchedcheckError):
    """A schedule breaks the rule named `rule`."""

    def __init__(self, rule: str, detail: str) -> None:
        super().__init__(rule, detail)
        self.rule = rule
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


class UnreadableAnswer(SchedcheckError):
    """A user's function or program ended without an answer that can be read."""


class Refusal(SchedcheckError):
    """A method declines an instance that it could not solve reliably, and says what to try."""


class OutsideAssumptions(Refusal):
    """An instance does not meet the assumptions of the algorithm, so it does not count."""


class HandOver(Refusal):
    """A method passes an instance on to the problem's method named `method`."""

    def __init__(self, method: str, reason: str) -> None:
        super().__init__(method, reason)
        self.method = method
        self.reason = reason

    def __str__(self) -> str:
        return f"handed to {self.method}: {self.reason}"
