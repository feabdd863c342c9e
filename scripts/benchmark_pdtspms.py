"""The 108 generated instances in the shape of Côté et al.'s Tables 2 and 3, against our own M3."""

from benchmarks.table_script import M3, against, run_table

from stackroute.bench import Entrant, suite


def campaign(data):
    return against(suite("pdtspms", data), Entrant("M3", M3 | {"time_limit": 30}))


if __name__ == "__main__":
    run_table(campaign)
