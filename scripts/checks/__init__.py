"""The subcommands of scripts/check."""

from subcommands import Subcommand

SUBCOMMANDS = {
    "differential": Subcommand("checks.differential", "all exact methods and backends against one another"),
    "branch-and-price": Subcommand("checks.branch_and_price", "random settings against exhaustive search"),
    "working-days": Subcommand("checks.working_days", "auto against exhaustive search, on mixed rules"),
    "edges": Subcommand("checks.edges", "problems at the edges of the format, through every method"),
    "limits": Subcommand("checks.limits", "time limits, memory limits and Ctrl-C, watched from outside"),
    "fuzz": Subcommand("checks.fuzzing", "mutated files through every reader"),
    "sanitize": Subcommand("checks/sanitize.sh", "the tests, with sanitizers in the kernels"),
    "install": Subcommand("checks/install/install.sh", "a wheel, an sdist or a git URL, freshly installed"),
    "lowest": Subcommand("checks.lowest", "the lowest declared version of every dependency"),
    "coverage": Subcommand("checks.coverage", "the line coverage of a test run, by package"),
    "features": Subcommand("checks.features", "the manual's table of features; --write renews it"),
    "schemas": Subcommand("checks.schemas", "the JSON Schemas against the classes; --write renews them"),
}
