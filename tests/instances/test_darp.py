import pytest

from stackroute import InputError, read
from stackroute.problem import Request, Vehicle, Visit
from tests.support.benchmark_files import BENCHMARKS

ROWS = """0 0 0 0 0 0 1440
1 1 0 3 1 0 1440
2 2 0 3 2 50 65
3 3 0 3 -1 20 35
4 4 0 3 -2 0 1440
"""
CLOSING_DEPOT = "5 0 0 0 0 0 500\n"


def read_text(tmp_path, text, **keywords):
    (tmp_path / "rides.txt").write_text(text)
    return read(tmp_path / "rides.txt", **keywords)


@pytest.mark.parametrize("count", [2, 4])
@pytest.mark.parametrize(("closing", "end", "closes"), [("", "0", 1440), (CLOSING_DEPOT, "5", 500)])
def test_the_header_counts_requests_or_nodes_and_its_limits_bind(tmp_path, count, closing, end, closes):
    problem = read_text(tmp_path, f"3 {count} 480 6 30\n{ROWS}{closing}")
    second = Request("2", Visit("2", (50, 65), 3), Visit("4", (0, 1440), 3), size=2, max_ride_time=30)
    assert problem.requests[1:] == (second,)
    assert problem.vehicles == (Vehicle("vehicle", "0", end, 3, (0, closes), capacity=6, max_duration=480),)
    assert problem.objective == "cost"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (f"3 6 480 6 30\n{ROWS}", 6, "cut short"),
        (f"3 4 480 6 30\n{ROWS.replace('-2', '2')}", 4, "do not cancel"),
        (f"3 4 480 6 -30\n{ROWS}", 1, "ride-time"),
        (f"3 4 -480 6 30\n{ROWS}", 1, "max_duration"),
        (f"3 4 480 6 30\n{ROWS}5 0 0 3 1 0 500", 7, "no load"),
        (f"3 4 480 6 30\n{ROWS}5 0 0 0 0 0 1500", 7, "later than the first"),
    ],
)
def test_a_faulty_file_is_refused_at_its_line(tmp_path, text, line, words):
    with pytest.raises(InputError, match=words) as caught:
        read_text(tmp_path, text)
    assert caught.value.line == line


def test_the_format_without_ride_times_names_this_one(tmp_path):
    with pytest.raises(InputError, match="--format darp"):
        read_text(tmp_path, f"3 2 480 6 30\n{ROWS}{CLOSING_DEPOT}", format="ropke-cordeau")


@pytest.mark.benchmark_files
def test_the_published_files_have_the_sizes_in_their_names():
    files = sorted((BENCHMARKS / "darp").glob("[ab]*.txt"))
    assert len(files) == 42
    for file in files:
        problem = read(file)
        assert file.stem[1:] == f"{problem.vehicles[0].count}-{len(problem.requests)}"
