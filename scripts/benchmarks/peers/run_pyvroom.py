"""VROOM 1.15 through pyvroom, on one thread. The inputs have matrices, so it asks no routing server."""

import datetime as dt
import json
import tempfile
from pathlib import Path
from typing import Any


def solve(document: dict[str, Any], exploration: int = 5, seconds: float | None = None) -> dict[str, Any]:
    """Return VROOM's output for an input."""
    import vroom

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "input.json").write_text(json.dumps(document))
        problem = vroom.Input.from_json(path)
    timeout = None if seconds is None else dt.timedelta(seconds=seconds)
    return problem.solve(exploration_level=exploration, nb_threads=1, timeout=timeout).to_dict()
