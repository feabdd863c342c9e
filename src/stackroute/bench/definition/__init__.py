"""What a campaign is: its instances, solver configurations and seeds."""
