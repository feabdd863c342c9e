"""What the parts of one solve share: a Gurobi environment, which takes a licence, or a solver's process."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, Self, TypeVar

_T = TypeVar("_T")
_current: ContextVar["SolverSession | None"] = ContextVar("solver_session", default=None)


class SolverSession:
    """The owner of solver resources. It opens each once, and closes them when their last user has left.

    The last user is normally the solve's `with` block, but an abandoned solver thread may outlive that.

    Attributes:
        lock: To be held during every call that uses a resource, as none of them is thread-safe.
    """

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self._bookkeeping = threading.RLock()
        self._resources: dict[str, Any] = {}
        self._closing = ExitStack()
        self._users = 0

    def run(self, work: Callable[..., _T], *arguments: Any) -> _T:
        """Return `work(*arguments)`. The backends that it loads in this thread belong to this session."""
        token = _current.set(self)
        try:
            return work(*arguments)
        finally:
            _current.reset(token)

    @contextmanager
    def borrow(self, name: str, open_resource: Callable[[], AbstractContextManager[_T]]) -> Iterator[_T]:
        """Yield the resource of this name, which `open_resource` opens unless it is open already."""
        with self:
            with self._bookkeeping:
                if name not in self._resources:
                    self._resources[name] = self._closing.enter_context(open_resource())
            yield self._resources[name]

    def __enter__(self) -> Self:
        with self._bookkeeping:
            self._users += 1
        return self

    def __exit__(self, *exception: object) -> None:
        with self._bookkeeping:
            self._users -= 1
            if not self._users:
                self._resources.clear()
                self._closing.close()


def current_session() -> SolverSession | None:
    """Return the session of the running solve. Outside one, each LP or MIP makes a session for itself."""
    return _current.get()
