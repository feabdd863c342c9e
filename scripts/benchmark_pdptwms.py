"""Twelve generated instances on a280, of class C2, with each of one, two and three stacks."""

from benchmarks.table_script import run_table

from stackroute.bench import suite


def campaign(data):
    return suite("pdptwms", data)


if __name__ == "__main__":
    run_table(campaign)
