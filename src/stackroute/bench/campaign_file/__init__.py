"""Campaigns that users define in TOML files."""
