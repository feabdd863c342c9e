"""Exact methods for one vehicle that enumerate tours within a bound."""

from stackroute.enumeration.dispatch import enumerate_tours, require_supported, unsupported_feature

__all__ = ["enumerate_tours", "require_supported", "unsupported_feature"]
