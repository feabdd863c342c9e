"""Exact methods for one vehicle that enumerate tours within a bound."""

from stackroute.enumeration.dispatch import enumerate_tours, unsupported_feature

__all__ = ["enumerate_tours", "unsupported_feature"]
