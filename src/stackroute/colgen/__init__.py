"""Branch-price-and-cut for fleets."""
