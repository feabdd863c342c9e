"""Branch-price-and-cut for fleets."""

from stackroute.colgen.search import branch_and_price

__all__ = ["branch_and_price"]
