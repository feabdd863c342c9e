"""Exact methods for one vehicle that need no LP."""
