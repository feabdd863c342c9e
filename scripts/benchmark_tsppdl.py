"""The TSPPDL files of 25 and 51 nodes."""

from benchmarks.table_script import run_table

from stackroute.bench import suite


def campaign(data):
    return suite("tsppdl", data)


if __name__ == "__main__":
    run_table(campaign)
