"""Solvers behind two narrow protocols, LP and MIP."""

from stackroute.backends.registry import Backend, load_backend

__all__ = ["Backend", "load_backend"]
