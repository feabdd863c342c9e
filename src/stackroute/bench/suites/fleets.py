"""The suites of fleets with time windows."""

import re
from collections.abc import Callable
from itertools import product
from typing import Any

from stackroute.bench.definition.campaign import Campaign, Instance, PaperTable
from stackroute.bench.suites.sources import DataFolder, paper_table, published, published_rows
from stackroute.instances import generator, read
from stackroute.problem import Problem

# The theses print one decimal, and their optima lie up to 0.1 above the value in unrounded distances.
_THESIS_ROUNDING = 0.15
# Table 3.1 of Veenstra's thesis: the capacity and the delay of the deliveries.
_REHANDLING_GROUPS = {
    "AA": (22, 45),
    "BB": (30, 45),
    "CC": (18, 15),
    "DD": (25, 15),
    "AA'": (26, 45),
    "BB'": (35, 45),
}
_POLICIES = {1: "rehandle", 2: "rehandle-preventive"}
_REHANDLE_TIMES = ("0", "0.5", "1", "5", "10", "50")
_NOT_PUBLIC = "on its own instances, which are not public."


def ropke_cordeau(data: DataFolder, loading: str) -> Campaign:
    """Return the variants of Ropke and Cordeau's files that have a published value under `loading`."""
    instances = []
    for row in published_rows("ropke-cordeau"):
        if row["loading"] == loading:
            problem = _variant(
                data, row["file"], int(row["capacity"]), int(row["delivery_delay"]), loading=loading
            )
            name = row["instance"]
            instances.append(Instance(name, problem, name[:-2], published(row, _THESIS_ROUNDING)))
    return Campaign(sorted(instances, key=lambda item: (len(item.name), item.name)))


def pdptwh(data: DataFolder) -> Campaign:
    """Return the 720 instances with rehandling of Veenstra's thesis."""
    known = {
        (row["instance"], row["loading"], row["rehandle_time"]): published(row, _THESIS_ROUNDING)
        for row in published_rows("ropke-cordeau")
    }
    instances = []
    for (policy, loading), (group, shape), time in product(
        _POLICIES.items(), _REHANDLING_GROUPS.items(), _REHANDLE_TIMES
    ):
        for requests in range(30, 76, 5):
            file, name, setting = f"{group[:2]}{requests}.txt", f"{group}{requests}", f"h{policy}-d{time}"
            problem = _variant(data, file, *shape, loading=loading, rehandle_time=float(time))
            # Rehandling that takes no time is free loading.
            value = known.get((name, "free", "") if time == "0" else (name, loading, time))
            instances.append(Instance(f"{name}-{setting}", problem, f"{group}-{setting}", value))
    source = "Tables 3.2 and 3.3 of Veenstra's thesis, with three hours for each instance."
    return Campaign(instances, paper=paper_table("pdptwh", 3, source))


def pdptwms(data: DataFolder) -> Campaign:
    """Return a sample of generated instances with one, two and three stacks."""
    instances = [
        _generated(data, member, generator.generate_pdptwms, f"stacks{stacks}")
        for stacks in (1, 2, 3)
        for member in generator.pdptwms_sample(stacks)
    ]
    source = f"Cherkesly et al. 2016, class C2 on a280, with two hours each {_NOT_PUBLIC}"
    rows = {"stacks1": ("1", "97%"), "stacks2": ("2", "64%"), "stacks3": ("3", "53%")}
    return Campaign(instances, paper=PaperTable(source, ("Stacks",), ("solved",), rows))


def pdptwms_all(data: DataFolder) -> Campaign:
    """Return all generated instances with one, two and three stacks."""
    classes: tuple[generator.InstanceClass, ...] = ("C1", "C2")
    return Campaign(
        [
            _generated(data, member, generator.generate_pdptwms, f"{member.base}-{kind}-stacks{stacks}")
            for kind, stacks in product(classes, (1, 2, 3))
            for member in generator.pdptwms_family(kind, stacks)
        ]
    )


def pdptwmc(data: DataFolder, members: Callable[[], list[generator.FamilyMember]]) -> Campaign:
    """Return the generated instances with compartments that `members` lists."""
    instances = [
        _generated(data, member, generator.generate_pdptwmc, f"c{member.options['item_to_compartment']}")
        for member in members()
    ]
    source = f"Table 2 of Aerts-Veenstra, Cherkesly and Gschwind 2023, with one hour each {_NOT_PUBLIC}"
    rows = {
        "c1": ("1", "98.8%", "64.1"),
        "c2": ("2", "89.5%", "528.4"),
        "c3": ("3", "90.4%", "457.9"),
        "Total": ("Total", "92.9%", "-"),
    }
    paper = PaperTable(source, ("Compartments an item fits",), ("solved", "time (s)"), rows)
    return Campaign(sorted(instances, key=lambda instance: instance.group), paper=paper)


def li_lim(data: DataFolder, loading: str) -> Campaign:
    """Return Li and Lim's instances that have a published value under `loading`."""
    instances = []
    for row in published_rows("li-lim"):
        if row["loading"] == loading:
            problem = data.recipe(f"li-lim/{row['file']}", read, "source", loading=loading)
            group = f"n{row['file'].partition('/')[0]}-{re.split(r'(?<=[12])', row['instance'])[0]}"
            value = published(row, _THESIS_ROUNDING if loading == "lifo" else 0.01)
            instances.append(Instance(row["instance"], problem, group, value))
    return Campaign(instances)


def sartori_buriol(data: DataFolder) -> Campaign:
    """Return Sartori and Buriol's instances on city roads."""
    return Campaign(
        [
            Instance(
                name, data.recipe(f"sartori-buriol/{name}.txt", read, "source"), name[:3], published(row)
            )
            for row in published_rows("sartori-buriol")
            for name in [row["instance"]]
        ]
    )


def darp(data: DataFolder) -> Campaign:
    """Return the dial-a-ride instances whose optimum is known."""
    return Campaign([instance for instance in darp_all(data).instances if instance.published])


def darp_all(data: DataFolder) -> Campaign:
    """Return Cordeau's dial-a-ride instances, a and b, and those of Cordeau and Laporte, R."""
    known = {row["instance"]: published(row, 0.01) for row in published_rows("darp")}
    sizes = [f"{fleet}-{fleet * each}" for fleet, each in product(range(2, 9), (8, 10, 12))]
    names = [kind + size for kind, size in product("ab", sizes)]
    names += [f"R{number}{kind}" for kind, number in product("ab", range(1, 11))]
    return Campaign(
        [
            Instance(name, data.recipe(f"darp/{name}.txt", read, "source"), name[0], known.get(name))
            for name in names
        ]
    )


def _variant(data: DataFolder, file: str, capacity: int, delay: int, **loading: Any) -> Callable[[], Problem]:
    return data.recipe(
        f"ropke-cordeau/{file}", read, "source", capacity=capacity, delivery_delay=delay, **loading
    )


def _generated(
    data: DataFolder, member: generator.FamilyMember, make: Callable[..., Problem], group: str
) -> Instance:
    return Instance(
        member.name, data.recipe(f"tsplib/{member.base}.tsp", make, "tsplib", **member.options), group
    )
