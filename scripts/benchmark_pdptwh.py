"""AA and BB with a rehandling time of 1, against this engine set to the chapter's plain algorithm."""

from benchmarks.table_script import against, run_table

from stackroute.bench import Entrant, suite


def campaign(data):
    plain = {"method": "branch-and-price", "without": "all", "time_limit": 120}
    return against(suite("pdptwh", data).only("AA-h?-d1", "BB-h?-d1"), Entrant("plain", plain))


if __name__ == "__main__":
    run_table(campaign)
