"""Telling the orders that have no pickup or no delivery from those whose cells are incomplete."""

from collections.abc import Collection
from typing import Any

from stackroute.orders.columns import ENDS, PLACE_PARTS, kind_of
from stackroute.orders.sheet import OrderSheet
from stackroute.tables.grid import warn_of
from stackroute.tables.number_parsing import has_no_value, says_none

_WITHOUT_STOP = {"pickup": "is loaded at the depot", "delivery": "stays on board to the end of the route"}


def find_missing_stops(sheet: OrderSheet, on_board: Collection[int]) -> None:
    """Fill the sheet's `without`, and warn where a stop may be missing by mistake.

    Args:
        sheet: The orders.
        on_board: Those that are loaded already. Their pickup cells are passed over.

    Raises:
        InputError: If a stop has a time or a note but no place, or an order has no stop at all.
    """
    placeless = {end: _placeless(sheet, end) for end in ENDS}
    for order in placeless["pickup"]:
        if order in placeless["delivery"] and order not in on_board:
            column = next(filter(sheet.has, map(sheet.place_column, ENDS)))
            raise sheet.error(order, column, "is empty; an order needs a pickup, a delivery or both")
    if picked_up := sorted(order for order in on_board if order not in placeless["pickup"]):
        reason = (
            "is passed over, since the order is on board; clear its pickup cells, or name the vehicle "
            "in a column called vehicles if it is still to be loaded"
        )
        warn_of(sheet.error(picked_up[0], sheet.place_column("pickup"), reason), len(picked_up))
    for end, places in placeless.items():
        orders = [order for order in places if end == "delivery" or order not in on_board]
        _require_blank_stops(sheet, end, orders)
        is_filled = len(places) < len(sheet.rows)
        # N/A says that a place is not known, and a dash that there is none.
        doubts = [
            at for at in orders if (is_filled or any(places[at])) and not any(map(says_none, places[at]))
        ]
        if doubts and not any(sheet.allows_blanks(f"{end}_{part}") for part in PLACE_PARTS):
            column = sheet.place_column(end)
            reason = (
                f"is empty, so the order {_WITHOUT_STOP[end]}; enter its place, or else a dash, "
                f"or give --allow-blanks {column}"
            )
            warn_of(sheet.error(doubts[0], column, reason), len(doubts))
        sheet.without[end].update(places)
    sheet.without["pickup"].update(on_board)


def _placeless(sheet: OrderSheet, end: str) -> dict[int, tuple[Any, ...]]:
    """Return the orders that name no place at one end, each with its cells for that place."""
    rows = enumerate(zip(*(sheet.cells(f"{end}_{part}") for part in PLACE_PARTS), strict=True))
    # NA or None may be the name of a place.
    return {
        order: cells
        for order, cells in rows
        if (cells[0] is None or (says_none(cells[0]) and not cells[0].isalpha()))
        and all(map(has_no_value, cells[1:]))
    }


def _require_blank_stops(sheet: OrderSheet, end: str, orders: list[int]) -> None:
    names = [name for name in sheet.names if name.startswith(end) and kind_of(name) not in PLACE_PARTS]
    details = {name: sheet.cells(name) for name in names}
    for order in orders:
        given = [
            name for name in names if not has_no_value(cell := details[name][order]) and cell not in (0, "0")
        ]
        for name in (*given, *(f"{end}_{topic}" for topic in sheet.notes(order, end))):
            reason = f"is empty, but {name} is given; enter the place, or clear all the {end} cells"
            raise sheet.error(order, sheet.place_column(end), f"{reason} if it {_WITHOUT_STOP[end]}")
