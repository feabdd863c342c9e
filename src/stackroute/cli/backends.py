"""`stackroute backends`."""

import json
from dataclasses import asdict
from typing import Any

import click


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
def backends(as_json: bool) -> None:
    """List the solver backends: what each can do, or why it is not available."""
    from stackroute.backends.registry import known_backend_names

    entries = list(map(_describe, known_backend_names()))
    if as_json:
        click.echo(json.dumps(entries, indent=2))
        return
    width = max(len(entry["name"]) for entry in entries)
    for entry in entries:
        if entry["available"]:
            native = [name.replace("_", " ") for name, has in entry["capabilities"].items() if has]
            text = f"{entry['version']:7}  {', '.join(native).replace(' lp', ' LP')}"
        else:
            text = f"not available: {entry['reason']}"
        click.echo(f"{entry['name']:{width}}  {text}".rstrip())


def _describe(name: str) -> dict[str, Any]:
    from stackroute.backends import load_backend
    from stackroute.errors import BackendError

    entry = {"name": name, "available": False, "version": None, "capabilities": None, "reason": None}
    try:
        backend = load_backend(name)
    except BackendError as error:
        return entry | {"reason": str(error)}
    return entry | {
        "available": True,
        "version": backend.version,
        "capabilities": asdict(backend.capabilities),
    }
