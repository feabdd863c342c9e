"""Every error and warning that the library raises on purpose."""

FieldPath = tuple[str | int, ...]


class StackrouteError(Exception):
    """The base of all our errors. The message is one plain sentence for the user."""


class InputError(StackrouteError, ValueError):
    """A problem, plan, file or setting is not valid.

    Attributes:
        reason: What is wrong, without the place.
        path: The way to the offending field, as in `("requests", 2, "pickup", "window")`.
        file: The file that holds it, if any.
        line: Its line in that file, if known.
    """

    def __init__(
        self, reason: str, *, path: FieldPath = (), file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.path = path
        self.file = file
        self.line = line

    def __str__(self) -> str:
        # One file may name another, and the name must not steer the terminal.
        file = self.file if str(self.file).isprintable() else repr(self.file)
        place = ", ".join(filter(None, [file, f"line {self.line}" if self.line else None]))
        return f"{place}: {self.reason}" if place else self.reason

    def located(self, file: str, line: int | None = None) -> "InputError":
        """Return the same error, placed in a file and at a line unless it has its own."""
        return InputError(self.reason, path=self.path, file=self.file or file, line=self.line or line)


class InputWarning(UserWarning):
    """Input was read, but perhaps not as its author meant. The message names the place and the remedy."""


class UnsupportedError(StackrouteError):
    """The chosen method cannot honour a feature of the problem."""


class BackendError(StackrouteError):
    """A solver backend is missing, unlicensed or failed."""


class InternalError(StackrouteError):
    """A method contradicted the checker or another proof. This is a bug in stackroute."""
