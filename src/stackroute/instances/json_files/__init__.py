"""The JSON files of stackroute itself: problems and results."""
