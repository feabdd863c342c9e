"""Small VROOM inputs on four places in a line, 100 seconds apart."""

import json

from stackroute import read

LINE = [[100 * abs(row - column) for column in range(4)] for row in range(4)]


def _given(fields):
    return {key: value for key, value in fields.items() if value is not None}


def van(**fields):
    """A vehicle that starts and ends at place 0. A field of `None` is left out."""
    return _given({"id": 1, "start_index": 0, "end_index": 0} | fields)


def job(id, place, **fields):
    """A job at a place."""
    return {"id": id, "location_index": place, **fields}


def shipment(id, origin, target, **fields):
    """A shipment, whose delivery has an id that is 100 more."""
    return {"pickup": job(id, origin), "delivery": job(id + 100, target), **fields}


def read_vroom(folder, vehicles, jobs, shipments=(), *, distances=None, costs=None, shape=(), **fields):
    """Write vroom.json in the folder, and return its problem. `shape` has the keywords for `read`."""
    car = _given({"durations": LINE, "distances": distances, "costs": costs})
    document = {"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": {"car": car}}
    (folder / "vroom.json").write_text(json.dumps(_given(document | fields)))
    return read(folder / "vroom.json", **dict(shape))
