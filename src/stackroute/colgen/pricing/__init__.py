"""The pricing subproblems, one for each type of vehicle."""
