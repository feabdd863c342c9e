"""The subcommands of scripts/benchmark."""

from subcommands import Subcommand

SUBCOMMANDS = {
    "table": Subcommand("benchmarks.tables", "a table of the exact methods, beside the paper's figures"),
    "heuristic": Subcommand("benchmarks.heuristic", "the heuristics against published values and peers"),
    "branch-and-cut": Subcommand("benchmarks.branch_and_cut", "formulations, cuts and backends; CP-SAT"),
    "against": Subcommand("benchmarks.paired", "this code against another release, in paired runs"),
    "working-day": Subcommand(
        "benchmarks.working_day", "breaks, durations and setup, against PyVRP and VROOM"
    ),
    "vroom-inputs": Subcommand("benchmarks.vroom_inputs", "random VROOM inputs, against pyvroom"),
    "dp-bounds": Subcommand("benchmarks.dp_bounds", "the bounds of the one-vehicle dynamic program"),
    "runner": Subcommand("benchmarks.runner", "the overhead of `stackroute bench` itself"),
    "matrices": Subcommand("benchmarks.matrices", "the time to read full matrices"),
    "orders": Subcommand("benchmarks.orders", "the time to read a spreadsheet of orders"),
    "report": Subcommand("benchmarks.report", "the size of the HTML report"),
}
