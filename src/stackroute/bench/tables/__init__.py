"""The tables and plots of a campaign."""
