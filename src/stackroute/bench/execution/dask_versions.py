"""Finds out whether a Dask cluster has another version of Dask, to explain a failure."""

import asyncio
from contextlib import suppress
from typing import Any

from stackroute.control.future_thread import FutureThread

_SECONDS_FOR_A_REPLY = 10


def dask_mismatch(address: str) -> str | None:
    """Return a sentence that names the parts of the cluster with another Dask, or `None` if none is known."""
    import distributed

    dask: Any = distributed
    found: dict[str, str] = {}

    async def ask() -> None:
        # A bare call still works between versions whose `Client` cannot connect.
        security = dask.Security().get_connection_args("client")
        async with dask.rpc(address, connection_args=security) as scheduler:
            found["the scheduler"] = (await scheduler.versions())["packages"]["distributed"]
            workers = await scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
            found.update({f"the worker {name}": x["packages"]["distributed"] for name, x in workers.items()})

    # This thread may have an event loop already, as in a notebook.
    thread = FutureThread(lambda: asyncio.run(asyncio.wait_for(ask(), _SECONDS_FOR_A_REPLY)), "dask-versions")
    with suppress(Exception):
        thread.future.result()
    others = {version: name for name, version in reversed(found.items()) if version != dask.__version__}
    if not others:
        return None
    theirs = " and ".join(f"{name} has {version}" for version, name in reversed(others.items()))
    return f"the Dask versions differ: this process has {dask.__version__}, but {theirs}; install the same"
