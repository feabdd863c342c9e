"""The base of the immutable records, and the field types that they share."""

import dataclasses
import difflib
import math
from collections.abc import Mapping, Sequence, Sized
from itertools import pairwise
from typing import Annotated, Any, Self, TypeVar, cast, dataclass_transform

import pydantic
from pydantic import AfterValidator, BeforeValidator, Field
from pydantic_core import ErrorDetails

from stackroute.errors import FieldPath, InputError
from stackroute.input_limits import require_at_most

_T = TypeVar("_T")
_CONFIG = pydantic.ConfigDict(
    extra="forbid", coerce_numbers_to_str=True, arbitrary_types_allowed=True, defer_build=True
)
_KNOWN_FIELDS: dict[str, set[str]] = {}
_NAMED_LISTS = {"requests", "vehicles", "locations", "compartments", "profiles"}


def _open_ends(window: Any) -> Any:
    if isinstance(window, str | Mapping) or not hasattr(window, "__len__") or len(window) != 2:
        raise ValueError("must be a pair [earliest, latest]")
    early, late = window
    return (0.0 if early is None else early, math.inf if late is None else late)


def _ordered(window: tuple[float, float]) -> tuple[float, float]:
    if not window[0] <= window[1]:
        raise ValueError("must not close before it opens")
    return window


def _plain_integer(value: Any) -> Any:
    if isinstance(value, bool | str):
        raise ValueError("must be a whole number")
    return value


def _disjoint(windows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if not windows:
        raise ValueError("must list at least one window")
    ordered = tuple(sorted(windows))
    if any(later[0] < earlier[1] for earlier, later in pairwise(ordered)):
        raise ValueError("must not overlap")
    return ordered


def mapping_field() -> Any:
    """Return the declaration of an optional dict in a record, which the record's hash must leave out."""
    return dataclasses.field(default=None, hash=False)


def at_most(limit: int) -> BeforeValidator:
    """Return a validator that refuses a list of more than `limit` items before it reads any of them."""

    def counted(items: Any) -> Any:
        if isinstance(items, Sized) and not isinstance(items, str):
            require_at_most(limit, len(items), "entries")
        return items

    return BeforeValidator(counted)


Name = Annotated[str, Field(min_length=1)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Amount = Annotated[Number, Field(ge=0)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_plain_integer)]
Window = Annotated[
    tuple[Amount, Annotated[float, Field(strict=True)]],
    BeforeValidator(_open_ends),
    AfterValidator(_ordered),
]
Windows = Annotated[tuple[Window, ...], AfterValidator(_disjoint)]
Amounts = Annotated[dict[Name, Amount] | None, AfterValidator(lambda amounts: amounts or None)]
Notes = Annotated[dict[Name, str] | None, AfterValidator(lambda notes: notes or None)]


class _RaisesInputError(type):
    """Turns pydantic's errors into ours at the outermost constructor, where the whole path is known."""

    def __call__(cls, /, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().__call__(*args, **kwargs)
        except pydantic.ValidationError as error:
            names = [field.name for field in dataclasses.fields(cls)]  # type: ignore[arg-type]
            given = dict(zip(names, args, strict=False)) | kwargs
            # A misspelt key also shows as a missing one, and is the better thing to name.
            first = min(error.errors(), key=lambda found: found["type"] != "unexpected_keyword_argument")
            raise _explain(first, cls, names, given) from None


class Record(metaclass=_RaisesInputError):
    """Immutable data, validated when built. A nested record may be given as a dict."""

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed."""
        return dataclasses.replace(self, **changes)  # type: ignore[type-var]


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def record(cls: type[_T]) -> type[_T]:
    """Make a subclass of `Record` a frozen, validated dataclass."""
    _known_fields(cls).update(cls.__annotations__)
    return cast(type[_T], pydantic.dataclasses.dataclass(cls, frozen=True, config=_CONFIG))


def _known_fields(cls: type) -> set[str]:
    """Return the field names to suggest for a misspelt one. Each file format has its own."""
    is_ours = cls.__module__.startswith("stackroute.problem.")
    return _KNOWN_FIELDS.setdefault("" if is_ours else cls.__module__, set())


def _explain(details: ErrorDetails, cls: type, names: list[str], given: dict[str, Any]) -> InputError:
    kind = cls.__name__.lower()
    path: FieldPath = details["loc"]
    if path and isinstance(path[0], int) and path[0] < len(names):
        path = (names[path[0]], *path[1:])
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        path, complaint = path + cause.path, cause.reason
    else:
        complaint = _complaint(details, _known_fields(cls))
    owner = f"{kind} {_shown(given['id'])}" if "id" in given else ""
    subject = ": ".join(filter(None, [owner, *_describe(path, given)])) or kind
    return InputError(f"{subject} {complaint}", path=path)


def _complaint(details: ErrorDetails, known: set[str]) -> str:
    match details["type"]:
        case "missing" | "missing_argument":
            return "is missing"
        case "unexpected_keyword_argument":
            key = str(details["loc"][-1])
            close = difflib.get_close_matches(key.lower(), known - {key}, n=1, cutoff=0.7)
            return "is not a known field" + (f"; did you mean {close[0]!r}?" if close else "")
        case "dataclass_type":
            message = "must be an object with named fields"
        case "tuple_type":
            message = "must be a list"
        case _:
            message = details["msg"].removeprefix("Value error, ")
            message = message.replace("Input should", "must").replace("String should", "must")
            message = message.replace("Tuple should", "must").replace(" after validation", "")
    return f"{message} (got {_shown(details['input'])})"


def _shown(value: Any) -> str:
    try:
        text = " ".join(repr(value).split("\n"))
    except (ValueError, RecursionError):  # an integer of thousands of digits, or a list as deep
        text = "..."
    return text if len(text) <= 60 else text[:57] + "..."


def _describe(path: FieldPath, value: Any) -> list[str]:
    """Words for a path: `["request 'A'", "pickup.window"]`."""
    owners: list[str] = []
    field = ""
    for step in path:
        value = _child(value, step)
        identifier = _child(value, "id")
        if isinstance(step, int) and field in _NAMED_LISTS and isinstance(identifier, str | int):
            owners.append(f"{field[:-1]} {_shown(identifier)}")
            field = ""
        elif isinstance(step, int):
            field += f"[{step}]"
        else:
            key = step if step.isprintable() and 0 < len(step) <= 60 else _shown(step)
            field += f".{key}" if field else key
    return [*owners, field]


def _child(value: Any, step: str | int) -> Any:
    if isinstance(value, Mapping):
        return value.get(step)
    if isinstance(step, int):
        return value[step] if isinstance(value, Sequence) and step < len(value) else None
    return getattr(value, step, None)


def require_unique_ids(field: str, items: Sequence[Any]) -> None:
    """Raise an `InputError` if two items of the list in `field` have the same id."""
    seen: set[str] = set()
    for index, item in enumerate(items):
        if item.id in seen:
            raise InputError("is used twice", path=(field, index, "id"))
        seen.add(item.id)
