"""Serving as many requests as possible, and at the least cost for that many."""

from stackroute.solving.unserved.search import serve_most

__all__ = ["serve_most"]
