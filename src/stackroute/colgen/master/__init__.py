"""The master problem, and column generation on it."""
