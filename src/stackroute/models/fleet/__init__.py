"""The three-index model (4.1)-(4.13) of Cherkesly's thesis: an exact check on small fleets."""
