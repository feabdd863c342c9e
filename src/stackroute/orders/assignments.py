"""What ties orders to vehicles: goods on board, allowed vehicles, and loading at the depot."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from stackroute.errors import InputError
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.missing_stops import find_missing_stops
from stackroute.orders.options import OrderOptions
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.vehicles import VehicleDraft, listed_on_board
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import Names, suggestion
from stackroute.tables.grid import warn_of

_SEPARATOR = re.compile(r"\s*[,;|/+&\n]\s*")


class Assignments:
    """The columns `on_board`, `compartment` and `vehicles`, and the orders that have no pickup.

    Building it tells the sheet which orders lack a stop.
    """

    def __init__(self, sheet: OrderSheet, ids: list[str], file: FleetFile, options: OrderOptions) -> None:
        self._sheet, self._ids = sheet, ids
        self._reload = file.fleet.reload if options.reload is None else options.reload
        self._carriers, self._compartments = sheet.choices("on_board"), sheet.choices("compartment")
        listed = {str(item.get("request")) for v in file.fleet.vehicles for item in listed_on_board(v)}
        loaded = {order for order, name in enumerate(ids) if self._carriers[order] or name in listed}
        for order, compartment in enumerate(self._compartments):
            if compartment and not self._carriers[order]:
                raise sheet.error(order, "compartment", "is only for an order whose on_board names a vehicle")
        find_missing_stops(sheet, loaded)
        self._at_depot = sorted(sheet.without["pickup"] - loaded)
        self._orders_on_board: dict[tuple[Any, ...], int] = {}

    @property
    def loads_at_depot(self) -> bool:
        """Whether any order is to get a pickup at the depot."""
        return bool(self._at_depot) and self._reload is not False

    def allowed_vehicles(self, drafts: Sequence[VehicleDraft]) -> list[list[str] | None]:
        """Return the ids of the vehicles that may carry each order, or `None` for all."""
        ids = [str(draft.fields["id"]) for draft in drafts]
        names = Names(ids)

        def allowed(order: int, cell: str) -> list[str] | None:
            if not names.find(cell) and cell.lower() in ("all", "any", "*"):
                return None
            parts = [cell] if names.find(cell) else [part for part in _SEPARATOR.split(cell) if part]
            words = [
                word
                for part in parts
                for word in (
                    part.split() if all(map(names.find, part.split())) and not names.find(part) else [part]
                )
            ]
            found = (
                names.find(word) or self._unknown(order, "vehicles", word, ids) for word in words or [cell]
            )
            return list(dict.fromkeys(found))

        return [
            allowed(order, cell) if cell else None
            for order, cell in enumerate(self._sheet.choices("vehicles"))
        ]

    def _unknown(self, order: int, column: str, name: str, ids: list[str]) -> str:
        hint = suggestion(name, ids) or f"; the fleet has {', '.join(map(quoted, ids[:10]))}"
        raise self._sheet.error(order, column, f"names the unknown vehicle {quoted(name)}{hint}")

    def depot_pickups(
        self,
        drafts: Sequence[VehicleDraft],
        depot: str | None,
        allowed: Sequence[list[str] | None],
        overridden: Mapping[str, Any],
    ) -> dict[int, str]:
        """Return where each order that is loaded at the depot is picked up.

        That is the start which its vehicles share. Without one it gets no pickup, and so is loaded wherever
        its vehicle starts.

        Args:
            drafts: The vehicles.
            depot: The id of the depot, if one is named.
            allowed: The vehicles that may carry each order.
            overridden: The values of the flags.
        """
        if not self.loads_at_depot:
            return {}
        fleet = {str(d.fields["id"]): d.fields for d in drafts if d.fields.get("count") != 0}
        loaded = {*map(Names(fleet).find, filter(None, self._carriers))}
        under_way = {name for name, fields in fleet.items() if name in loaded or fields.get("on_board")}
        is_start = any(fields["start"] == depot for fields in fleet.values())
        homes = {
            name: depot if depot and (name in under_way or not is_start) else fields["start"]
            for name, fields in fleet.items()
        }
        away = {homes[n] for n in under_way if not depot and fleet[n].get("end", homes[n]) != homes[n]}
        pickups: dict[int, str] = {}
        doubts: dict[str, list[int]] = {}
        for order in self._at_depot:
            places = {homes[name] for name in allowed[order] or homes if name in homes}
            if len(places) > 1:
                reason = (
                    "has no pickup, and its vehicles start at different places, so it is loaded wherever its "
                    "vehicle starts, without reloading; give it a pickup or its vehicles, or give --no-reload"
                )
                doubts.setdefault(reason, []).append(order)
            elif places:
                pickups[order] = place = places.pop()
                if place in away:
                    reason = "has no pickup, and is loaded where a vehicle under way is now; name a --depot"
                    doubts.setdefault(reason, []).append(order)
        has_max_stops = any((fields | dict(overridden)).get("max_stops") for fields in fleet.values())
        if pickups and has_max_stops and self._reload is None:
            reason = (
                "is loaded at the depot, which counts as a stop for max_stops; give --reload to keep that, "
                "or --no-reload to count deliveries only"
            )
            doubts[reason] = list(pickups)
        for reason, orders in doubts.items():
            warn_of(
                self._sheet.error(orders[0], "id", f"{quoted(self._ids[orders[0]])} {reason}"), len(orders)
            )
        return pickups

    def load(self, vehicles: list[dict[str, Any]], overridden: Mapping[str, Any]) -> None:
        """Add the orders on board to the fields of their vehicles, in the order of the rows."""
        ids = [str(vehicle["id"]) for vehicle in vehicles]
        names = Names(ids)
        carriers = [
            carrier and (names.find(carrier) or self._unknown(order, "on_board", carrier, ids))
            for order, carrier in enumerate(self._carriers)
        ]
        for index, vehicle in enumerate(vehicles):
            items = vehicle["on_board"] = listed_on_board(vehicle)
            if not items and ids[index] not in carriers:
                continue
            parts = _hold_after_flags(vehicle, overridden)
            for order in (order for order, carrier in enumerate(carriers) if carrier == ids[index]):
                self._orders_on_board["vehicles", index, "on_board", len(items)] = order
                name = self._compartments[order]
                items.append(
                    {"request": self._ids[order], "compartment": name and (parts.find(name) or name)}
                )

    def placed(self, error: InputError) -> InputError | None:
        """Return an error about an item of the column `on_board` at its cell, and `None` for any other."""
        order = self._orders_on_board.get(error.path[:4])
        if order is None:
            return None
        reason = re.sub(r"^.*?on_board\[\d+\]\S* ", "", error.reason)
        if error.path[4:]:
            return self._sheet.error(order, "compartment", reason)
        return self._sheet.error(order, "on_board", reason.replace("names", "loads", 1))


def _hold_after_flags(vehicle: dict[str, Any], overridden: Mapping[str, Any]) -> Names:
    """Free a loaded vehicle of the compartments and sizes that flags will replace, and return their names."""
    if "stacks" in overridden:
        vehicle["compartments"] = [{"id": str(number + 1)} for number in range(overridden["stacks"])]
    given = vehicle.get("compartments")
    parts = [part for part in given if isinstance(part, dict)] if isinstance(given, list | tuple) else []
    if "stack_capacity" in overridden:
        for owner in (vehicle, *parts):
            owner["capacity"] = None
    return Names(str(part.get("id")) for part in parts)
