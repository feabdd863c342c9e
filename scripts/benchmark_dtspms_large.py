"""Four classes of the double TSP beyond Côté et al.'s Table 4, on R00 to R09."""

from benchmarks.table_script import run_table

from stackroute.bench import suite


def campaign(data):
    return suite("dtspms-large").only("2x9", "2x10", "3x8", "4x7")


if __name__ == "__main__":
    run_table(campaign)
