"""The formats of the published benchmark sets, one module each."""
