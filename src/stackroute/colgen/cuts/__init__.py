"""The cut families of the master, one to a file."""
