"""The published optima of AA and BB with free loading."""

from benchmarks.table_script import run_table

from stackroute.bench import suite


def campaign(data):
    return suite("pdptw", data).only("AA", "BB")


if __name__ == "__main__":
    run_table(campaign)
