"""VROOM's JSON: its input as a problem, and our result as its output."""
