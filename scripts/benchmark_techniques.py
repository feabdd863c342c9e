"""Branch-and-price with each technique switched off in turn, on four instances that need cuts."""

from benchmarks.table_script import against, run_table

from stackroute.bench import Entrant, suite
from stackroute.control.settings import TECHNIQUES


def campaign(data):
    rivals = [
        Entrant(technique, {"method": "branch-and-price", "without": technique, "time_limit": 20})
        for technique in TECHNIQUES
        if not technique.endswith("symmetry") and technique != "unfolding"
    ]
    return against(suite("pdptwl", data).only("AA60", "BB55", "CC55", "DD45"), *rivals)


if __name__ == "__main__":
    run_table(campaign)
