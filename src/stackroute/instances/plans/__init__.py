"""The readers of plans: result files, tables of stops and text files of routes."""
