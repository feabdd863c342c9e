"""The finished runs of a campaign, and their verdicts."""
