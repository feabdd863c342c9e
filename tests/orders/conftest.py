import pytest

from stackroute import read

HEAD = "id;pickup_x;pickup_y;delivery_x;delivery_y"


@pytest.fixture
def orders(tmp_path):
    """Reads a file of orders with the given further columns, each a list of cells. Warnings are errors."""

    def orders(columns, **keywords):
        rows = [[f"r{i}", *"1020", *cells] for i, cells in enumerate(zip(*columns.values(), strict=True))]
        lines = [";".join([HEAD, *columns]), *(";".join(map(str, row)) for row in rows)]
        (tmp_path / "orders.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read(tmp_path / "orders.csv", **{"depot": "0,0", "strict": True} | keywords)

    return orders


@pytest.fixture
def doubted(orders):
    """Like `orders`, for input that must give exactly one warning, which matches `message`."""

    def doubted(message, columns, **keywords):
        with pytest.warns(UserWarning, match=message):
            problem = orders(columns, strict=False, **keywords)
        assert len(problem.warnings) == 1
        return problem

    return doubted


@pytest.fixture
def table(tmp_path):
    """Reads orders from the lines of a CSV file, and a fleet from TOML text. Warnings are errors."""

    def table(*lines, toml=None, **keywords):
        (tmp_path / "orders.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        if toml is not None:
            keywords["fleet"] = tmp_path / "fleet.toml"
            keywords["fleet"].write_text(toml, encoding="utf-8")
        depot = {} if "fleet" in keywords else {"depot": "0,0"}
        return read(tmp_path / "orders.csv", **depot | {"strict": True} | keywords)

    return table
