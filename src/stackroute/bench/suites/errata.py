"""Published values that do not hold for the files as read. docs/benchmarks.md has the evidence."""

_ROUNDED_TIMES = "it is the optimum with travel times cut to one decimal, and is late without"
_SUMMED_TOURS = "one stack is a plain TSP, whose optimum two solvers agree on; the print is off by up to 7"

# The cells that pick a published row, and what is wrong with it.
ERRATA = [
    ({"instance": "CC35", "loading": "lifo"}, _ROUNDED_TIMES),
    ({"instance": "BB*35", "loading": "lifo"}, _ROUNDED_TIMES),
    ({"instance": "BB40", "loading": "free"}, _ROUNDED_TIMES),
    ({"instance": "AA'35", "loading": "free"}, _ROUNDED_TIMES),
    (
        {"instance": "BB50", "loading": "rehandle-preventive", "rehandle_time": "1"},
        "it is below the proved optimum",
    ),
    *(({"instance": f"R0{k}", "stacks": "1", "stack_capacity": "33"}, _SUMMED_TOURS) for k in range(10)),
]
