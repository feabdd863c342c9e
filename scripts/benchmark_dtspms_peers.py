"""Three classes of the double TSP, against our own M3 and against CP-SAT."""

from benchmarks.table_script import M3, against, run_table

from stackroute.bench import Entrant, suite


def campaign(data):
    return against(
        suite("dtspms").only("2x6", "2x7", "3x5").replace(paper=None),
        Entrant("M3", M3 | {"time_limit": 60}),
        Entrant("CP-SAT", {"time_limit": 60}, "benchmarks.peers:cpsat"),
    )


if __name__ == "__main__":
    run_table(campaign)
