"""Finding the best times for a given order of stops. It knows of times only, and nothing of the hold."""
