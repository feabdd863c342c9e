"""Branch-price-and-cut for fleets, after Cherkesly, Veenstra and Aerts-Veenstra.

`search.py` is the entry point. `master` has the set partitioning LP and column generation, `pricing` the
subproblems, `cuts` the valid inequalities and `tree` the branching. The labeling itself is in cpp/pricing.
"""

from stackroute.colgen.search import branch_and_price

__all__ = ["branch_and_price"]
