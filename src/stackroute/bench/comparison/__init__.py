"""`compare`: formulations, cuts and backends of branch-and-cut, side by side."""
