"""The 220 double TSPs of Côté et al.'s Table 4, beside the paper's figures."""

from benchmarks.table_script import run_table

from stackroute.bench import suite


def campaign(data):
    return suite("dtspms")


if __name__ == "__main__":
    run_table(campaign)
