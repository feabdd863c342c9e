import pytest

from stackroute import InputError
from stackroute.bench import suite
from stackroute.bench.suites import SUITES
from stackroute.bench.suites.sources import published_rows
from stackroute.cli.bench import bench
from tests.support.benchmark_files import BENCHMARKS, reference_rows

# Instances, and those of them with a published value.
SIZES = {
    "dtspms": (220, 120),
    "dtspms-large": (140, 100),
    "pdtsp": (35, 35),
    "tsppdl": (12, 0),
    "pdtspms": (108, 0),
    "pdptw": (36, 36),
    "pdptwl": (55, 55),
    "pdptwh": (720, 108),
    "pdptwms": (36, 0),
    "pdptwms-all": (1914, 0),
    "pdptwmc": (60, 0),
    "pdptwmc-all": (28710, 0),
    "li-lim": (242, 242),
    "li-lim-lifo": (234, 234),
    "sartori-buriol": (8, 8),
    "darp": (26, 26),
    "darp-all": (62, 26),
}


@pytest.mark.parametrize("name", SUITES)
def test_a_suite_has_its_instances_and_sources(name):
    campaign = suite(name)
    known = [instance.published for instance in campaign.instances if instance.published]
    assert (len(campaign.instances), len(known)) == SIZES[name]
    assert all(value.source for value in known)
    assert name in bench.help
    if campaign.paper:
        assert {instance.group for instance in campaign.instances} == campaign.paper.rows.keys() - {"Total"}
    if not name.startswith("dtspms"):
        with pytest.raises(InputError, match=r"needs .*--data.* from https://"):
            campaign.instances[0].load()


def test_table_4_needs_no_files():
    campaign = suite("dtspms")
    [instance] = campaign.only("R00-3x4").instances
    problem = instance.load()
    assert (len(problem.requests), [part.capacity for part in problem.vehicles[0].hold]) == (12, [4, 4, 4])
    assert (instance.published.cost, instance.published.status) == (694, "optimal")
    *classes, total = (int(cells[3]) for cells in campaign.paper.rows.values())
    assert sum(classes) == total == 161


def test_only_takes_names_groups_and_patterns():
    def names(*patterns):
        return [instance.name for instance in suite("pdptwl").only(*patterns).instances]

    assert names("AA*30") == ["AA*30"]
    assert names("?[AC]30", "DD75") == ["AA30", "CC30", "DD75"]
    assert len(names("BB")) == 10
    with pytest.raises(InputError, match="no instance matches 'EE'"):
        names("AA", "EE")


@pytest.mark.benchmark_files
@pytest.mark.parametrize("name", [name for name in SUITES if not name.endswith("-all")])
def test_a_suites_files_are_found_and_read(name):
    instances = suite(name, BENCHMARKS).instances
    assert instances[0].load().requests
    assert all(instance.problem.func.__module__.startswith("stackroute.instances") for instance in instances)


@pytest.mark.benchmark_files
@pytest.mark.parametrize("name", ["darp", "dtspms", "li-lim", "pdtsp", "ropke-cordeau", "sartori-buriol"])
def test_the_values_are_those_of_the_reference(name):
    def values(rows):
        return [row | {"source": None} for row in rows]

    assert values(published_rows(name)) == values(reference_rows(f"{name}.csv"))
