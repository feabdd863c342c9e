"""Pickup-and-delivery routes under loading rules, proved optimal."""
