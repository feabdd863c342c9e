"""Choosing and chaining the methods, explaining infeasibility, and building the result."""
