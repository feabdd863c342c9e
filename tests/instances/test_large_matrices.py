"""The quick ways through a matrix give what the careful ways give."""

import json
import random
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from stackroute import InputError, Location, Problem, Vehicle, read, write_problem
from stackroute.orders import plain_matrix
from stackroute.orders.matrix_file import read_matrix
from stackroute.parsing.number_rows import plain_numbers
from stackroute.parsing.source import Source

START = '{"locations": [{"id": "a"}, {"id": "b"}], "requests": [], "vehicles": [{"id": "v", "start": "a"}],\n'
TWO = "[[0, 1], [1, 0]]"


@pytest.mark.parametrize("indent", [None, 1])
def test_every_bit_of_a_json_matrix_is_kept(tmp_path, indent):
    matrix = np.random.default_rng(0).integers(0, 0x7FF0 << 48, (40, 40)).view(np.float64).tolist()
    matrix[0][:3] = [2**53 + 1, 10**30, 0]
    places = [{"id": number} for number in range(40)]
    document = {"name": '"distances": [[1]]', "locations": places, "distances": matrix, "requests": []}
    document["vehicles"] = [{"id": "v", "start": 0}]
    (tmp_path / "p.json").write_text(json.dumps(document, indent=indent))
    problem = read(tmp_path / "p.json")
    assert problem.distances.tolist() == [list(map(float, row)) for row in matrix]
    assert problem.name == document["name"]


@pytest.mark.parametrize("in_profile", [False, True])
def test_a_json_matrix_is_never_held_as_python_numbers(tmp_path, in_profile):
    matrix = np.random.default_rng(0).integers(1000, 9999, (200, 200))
    places = [Location(str(number), 0, 0) for number in range(200)]
    travel = {"profiles": {"bike": {"durations": matrix}}} if in_profile else {"distances": matrix}
    write_problem(Problem(places, [], [Vehicle("v", "0")], **travel), tmp_path / "p.json")
    read(tmp_path / "p.json")
    tracemalloc.start()
    try:
        read(tmp_path / "p.json")
        assert tracemalloc.get_traced_memory()[1] < 30 * matrix.size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("rest", "line", "message"),
    [
        ("[[0, 1],\n[true, 0]]}", 3, r"distances\[1\]\[0\] must be a number"),
        ('[[0, 1],\n["1", 0]]}', 3, r"distances\[1\]\[0\] must be a number"),
        ("[[0, 1],\n[NaN, 0]]}", 3, "must be finite"),
        ("[[0, 1],\n[1e999, 0]]}", 3, "must be finite"),
        (f"[[0, 1],\n[{10**400}, 0]]}}", 2, "square matrix of numbers"),
        ("[[0, 1],\n[1]]}", 3, "has 1 entries"),
        ("[[0, 1],\n[1, 0,]]}", 3, "a comma stands before"),
        ("[[0, 1],\n[1, 0]", 3, "cut short"),
        ("[[0, 1],\n[1, 0]],\n\n  oops}", 5, "at column 3"),
        ('[[0, 1],\n[1, 0]],\n"distances": [[0]]}', 4, "given twice"),
        ('[[0, 1],\n[1, 0]],\n"speed": -1}', 4, "speed"),
        (
            f'{TWO},\n"profiles": {{"a": {{}},\n"b": {{"durations": [[0, 1],\n[-1, 0]]}}}}}}',
            5,
            "profile 'b': dur",
        ),
        (f'{TWO},\n"profiles": [{{"id": "a"}},\n{{"id": "b", "durations": [[0]]}}]}}', 4, "profile 'b': dur"),
    ],
    ids=range(13),
)
def test_an_error_in_or_after_a_json_matrix_keeps_its_line(tmp_path, rest, line, message):
    (tmp_path / "p.json").write_text(f'{START}"distances": {rest}')
    with pytest.raises(InputError, match=message) as raised:
        read(tmp_path / "p.json")
    assert raised.value.line == line


def test_a_plain_table_reads_as_it_does_cell_by_cell(tmp_path, monkeypatch):
    draw, path, taken = random.Random(0), tmp_path / "matrix.csv", 0
    entries = ["1", "20", "1.234", "1,234", "1.5", "1,5", "0.1234", " 7", "1e3", "", "-", "-1", "0:15", "007"]
    quick_way = plain_matrix.from_text
    monkeypatch.setattr(plain_matrix, "from_text", lambda *_: None)
    for _ in range(250):
        delimiter, decimal = draw.choice(",;\t"), draw.choice([None, None, "point", "comma"])
        usual, diagonal = draw.sample(entries[: draw.choice([6, 14])], 2), draw.choice(["0", "", "-"])
        rows = [[row, *(diagonal if row == to else draw.choice(usual) for to in "bca")] for row in "abc"]
        path.write_text("\n".join(delimiter.join(row) for row in [["", "b", '"c"', "a"], *rows]) + "\n")
        quick = quick_way(Source(path), ["c", "a"], decimal)
        if quick is not None:
            taken += 1
            assert np.array_equal(quick, read_matrix(path, "durations", ["c", "a"], decimal, None).values)
    assert taken > 40


def test_a_frame_is_picked_by_its_labels():
    frame = pd.DataFrame([[1, np.nan, 2], [np.nan, 3, 4]], index=["b", 7.0], columns=[7, "B", "c"])
    assert plain_matrix.from_frame(frame, ["7", "b"]).tolist() == [[0, 3], [1, 0]]
    with pytest.raises(InputError, match="from 'b' to '7' must not be negative"):
        read_matrix(-frame, "distances", ["b", "7"], None, None)


@pytest.mark.parametrize("rows", ["a,0,1,2\nb,1,0,3\nc,3,0", "a,0,2\nb,1,0,3\nc,2,3,0"])
def test_a_row_that_lacks_an_entry_is_not_shifted(tmp_path, rows):
    (tmp_path / "matrix.csv").write_text(f",a,b,c\n{rows}\n")
    with pytest.raises(InputError, match="fewer entries"):
        read_matrix(
            tmp_path / "matrix.csv", "distances", ["a", "b", "c"][: 2 + rows.endswith("c,3,0")], None, None
        )


def test_the_last_blank_of_the_diagonal_may_be_left_out(tmp_path):
    (tmp_path / "matrix.csv").write_text(",a,b\na,,1\nb,2\n")
    assert read_matrix(tmp_path / "matrix.csv", "distances", "ab", None, None).values.tolist() == [
        [0, 1],
        [2, 0],
    ]


def test_a_0_may_stand_before_a_blank_diagonal_that_is_left_out(tmp_path):
    (tmp_path / "matrix.csv").write_text(",a,b,c\na,,1,1\nb,2,,0\nc,2,0\n")
    assert read_matrix(tmp_path / "matrix.csv", "distances", "abc", None, None).values[2].tolist() == [
        2,
        0,
        0,
    ]


@pytest.mark.parametrize("rows", ["a,,1,2\nb,1,0,3", "a,-,1,2\nb,1,-,3"])
def test_a_short_last_row_is_refused_unless_every_diagonal_is_blank(tmp_path, rows):
    (tmp_path / "matrix.csv").write_text(f",a,b,c\n{rows}\nc,3,0\n")
    with pytest.raises(InputError, match="has fewer entries"):
        read_matrix(tmp_path / "matrix.csv", "distances", "ac", None, None)


def test_numbers_of_any_length_are_rounded_as_python_does():
    draw = random.Random(0)
    texts = [f"{draw.uniform(-1, 1) * 10 ** draw.randrange(17):.{draw.randrange(22)}f}" for _ in range(3000)]
    texts += ["9007199254740993", "18446744073709551617", "0.99999999999999", "1E+2", "5e-300", "\t7\r\n"]
    assert plain_numbers(", ".join(texts), len(texts)).tolist() == list(map(float, texts))


@pytest.mark.parametrize(
    "second",
    [
        "",
        "2,",
        "2,3",
        "02",
        "2.",
        ".2",
        "+2",
        "-",
        "2e",
        "2e+",
        "2 3",
        "0x2",
        "1e999",
        "nan",
        "2\0",
        "\u0662",
    ],
)
def test_only_the_right_count_of_json_numbers_takes_the_quick_way(second):
    assert plain_numbers(f"1,{second}", 2) is None


def test_the_quick_way_keeps_the_limit_on_lines(tmp_path, monkeypatch):
    for module in ("orders.plain_matrix", "parsing.source"):
        monkeypatch.setattr(f"stackroute.{module}.MAX_LINES", 4)
    (tmp_path / "matrix.csv").write_text(",a,b\na,0,1\n\n\nb,2,0\n")
    with pytest.raises(InputError, match="has 5 lines, but the limit is 4"):
        plain_matrix.from_text(Source(tmp_path / "matrix.csv"), "ab", None)
