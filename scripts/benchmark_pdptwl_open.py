"""The nine LIFO instances of CC and DD that Cherkesly's thesis leaves open."""

from benchmarks.table_script import keeping, published_as, run_table

from stackroute.bench import suite


def campaign(data):
    return keeping(suite("pdptwl", data), published_as("best_known"))


if __name__ == "__main__":
    run_table(campaign)
