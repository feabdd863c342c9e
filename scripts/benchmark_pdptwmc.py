"""Sixty generated instances with compartments, with and without the symmetry reductions.

In the group c3 every item fits all three compartments, which is where the paper gains a factor of 4.2.
"""

from benchmarks.table_script import against, run_table

from stackroute.bench import Entrant, suite


def campaign(data):
    asymmetric = {"method": "branch-and-price", "without": "symmetry", "time_limit": 120}
    return against(suite("pdptwmc", data), Entrant("no-symmetry", asymmetric))


if __name__ == "__main__":
    run_table(campaign)
