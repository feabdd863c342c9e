"""A campaign's folder, and how a finished run is recognised in it."""
