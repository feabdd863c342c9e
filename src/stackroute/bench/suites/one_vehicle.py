"""The suites with one vehicle."""

from functools import partial

from stackroute.bench.definition.campaign import Campaign, Instance, PaperTable, Published
from stackroute.bench.suites.sources import DataFolder, paper_table, published, published_rows
from stackroute.instances import read
from stackroute.instances.generator.pdtspms_tables import table_instances

_COTE = "Côté, Archetti, Speranza, Gendreau and Potvin, CIRRELT-2010-55"
_TSPPDL_BASES = ("brd14051", "d15112", "d18512", "fnl4461", "nrw1379", "pr1002")


def dtspms(_: DataFolder) -> Campaign:
    """Return the double TSPs of Côté et al.'s Table 4."""
    paper = paper_table("dtspms", 3, f"Table 4 of {_COTE}, with three hours for each instance.")
    return Campaign(_double_tsps({group: 20 for group in paper.rows if group != "Total"}), paper=paper)


def dtspms_large(_: DataFolder) -> Campaign:
    """Return double TSPs beyond that table, and those of 33 and 66 requests with published values."""
    beyond_the_table = dict.fromkeys(("2x9", "2x10", "3x8", "4x7"), 10)
    with_published_values = dict.fromkeys(("1x33", "33x1", "66x1", "3x11", "3x22"), 20)
    return Campaign(_double_tsps(beyond_the_table | with_published_values))


def pdtspms(data: DataFolder) -> Campaign:
    """Return instances that are generated as in Côté et al.'s Tables 2 and 3."""
    instances = []
    for name, recipe in table_instances("").items():
        assert isinstance(recipe, partial)
        keywords = dict(recipe.keywords)
        problem = data.recipe(f"tsplib/{keywords.pop('tsplib').name}", recipe.func, "tsplib", **keywords)
        instances.append(Instance(name, problem, keywords["instance_class"]))
    source = f"Tables 1 to 3 of {_COTE}, with one hour for each of its own instances, which are not public."
    rows = {"C1": ("C1", "34"), "C2": ("C2", "24"), "Total": ("Total", "58")}
    return Campaign(instances, paper=PaperTable(source, ("Class",), ("solved",), rows))


def pdtsp(data: DataFolder) -> Campaign:
    """Return Dumitrescu et al.'s instances, which have no loading rule."""
    instances = []
    for row in sorted(published_rows("pdtsp"), key=lambda row: (len(row["file"]), row["file"])):
        name = row["file"].removesuffix(".txt")
        problem = data.recipe(f"pdtsp/{row['file']}", read, "source")
        instances.append(Instance(name, problem, name[:-1], published(row)))
    return Campaign(instances)


def tsppdl(data: DataFolder) -> Campaign:
    """Return the TSPPDL instances of 25 and 51 nodes."""
    return Campaign(
        [
            Instance(f"{base}-{n}", data.recipe(f"tsppdl/match_{base}_{n}.mtc", read, "source"), f"n{n}")
            for n in (25, 51)
            for base in _TSPPDL_BASES
        ]
    )


def _double_tsps(counts: dict[str, int]) -> list[Instance]:
    """The first few of R00 to R19 in each class, such as 3x4: three stacks, filled by four items each."""
    known: dict[str, Published] = {}
    # Where two papers give a value, the lower counts.
    for row in sorted(published_rows("dtspms"), key=lambda row: float(row["cost"])):
        known.setdefault(f"{row['instance']}-{row['stacks']}x{row['stack_capacity']}", published(row))
    instances = []
    for group, count in counts.items():
        stacks, capacity = map(int, group.split("x"))
        for base in (f"R{number:02}" for number in range(count)):
            problem = partial(read, base, requests=stacks * capacity, stacks=stacks, stack_capacity=capacity)
            instances.append(Instance(f"{base}-{group}", problem, group, known.get(f"{base}-{group}")))
    return instances
