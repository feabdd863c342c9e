"""The rehandling instances whose values Table 3.4 of Veenstra's thesis prints."""

from benchmarks.table_script import keeping, published_as, run_table

from stackroute.bench import suite


def campaign(data):
    return keeping(suite("pdptwh", data), published_as("upper_bound")).replace(paper=None)


if __name__ == "__main__":
    run_table(campaign)
