"""The 31 published LIFO optima of AA to DD, against this engine set to the thesis's algorithm."""

from benchmarks.table_script import against, keeping, published_as, run_table

from stackroute.bench import Entrant, suite


def campaign(data):
    proved = keeping(suite("pdptwl", data).only("AA", "BB", "CC", "DD"), published_as("optimal"))
    thesis = {"method": "branch-and-price", "without": "all", "time_limit": 120}
    return against(proved, Entrant("thesis", thesis))


if __name__ == "__main__":
    run_table(campaign)
