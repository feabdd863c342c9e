"""Units of measurement, and finding them in headings and cells."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Self

# For each dimension: each unit's size relative to the unit of size 1, and its spellings without spaces.
_TABLE = {
    "time": {
        "1": "min mins m mn minute minutes minuten minutos minuti",
        "1/60": "s sec secs second seconds sek sekunden secondes segundos",
        "60": "h hr hrs hour hours std stunden heure heures horas ore uur",
        "1440": "d day days",
    },
    "mass": {
        "1": "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramm кг",
        "1/1000": "g gr gram grams gramme grammes",
        "1000": "t tonne tonnes mt te metricton metrictons metrictonnes tonnen toneladas т",
        "0.45359237": "lb lbs pound pounds",
        "0.028349523125": "oz ounce ounces",
        "907.18474": "short_tons shortton uston ustons",
        "1016.0469088": "long_tons longton ukton uktons",
    },
    "volume": {
        "1": "l lt ltr ltrs lit litre litres liter liters litros litri dm3 л",
        "1/1000": "ml cm3 cc millilitres milliliters",
        "100": "hl hectolitres hectoliters",
        "1000": "m3 cbm cum kl cubicmetre cubicmetres cubicmeter cubicmeters cubicm м3",
        "28.316846592": "ft3 cuft cft cbf cubicfoot cubicfeet cubicft",
        "764.554857984": "yd3 cuyd cubicyard cubicyards",
        "3.785411784": "US_gal usgallon usgallons galus",
        "4.54609": "imp_gal ukgal ukgallons imperialgallon imperialgallons galuk",
    },
    "length": {
        "1": "km kms kilometre kilometres kilometer kilometers",
        "1/1000": "m metre metres meter meters ldm loadingmetres loadingmeters",
        "1/100000": "cm centimetres centimeters",
        "1.609344": "mi mile miles",
        "0.0003048": "ft foot feet",
    },
    "area": {"1": "m2 sqm squaremetres squaremeters", "0.09290304": "ft2 sqft squarefeet"},
    "pallets": {"1": "pallets pallet pal plt plts"},
    "pieces": {"1": "pieces piece pcs pc units unit items item"},
    "boxes": {"1": "boxes box cartons carton"},
}
# Words that mean different amounts in different countries: the unit taken, and the exact words.
_AMBIGUOUS = {
    "ton tons": ("t", "t, short tons or long tons"),
    "gal gallon gallons": ("usgal", "US gal or imp gal"),
}
_SPEEDS = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "mph": "mi/h"}
_BRACKETED = re.compile(r"[(\[{<【]([^(\[{<【)\]}>】]*)[)\]}>】]")
_RATE = re.compile(r"(\w+) ?(?:/|\bper\b) ?(\w+)")
_PLURAL = re.compile(r"(\w+)\(s\)")
_WORD = re.compile(r"[^\W_]+(?:['\u2019][^\W_]+)?")
_WORD_BREAK = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?i:(?<=weight)|(?<=service)|(?<=size)|(?<=volume))(?=\w\w)"
)
_MULTIPLE = re.compile(r"(?:in )?[x×]? ?(\d{1,3}[ ,.']000|'?000|10{1,6}|0\.0{0,8}1)s? ?(?:of )?(\D.*)")
_NUMBER_AND_UNIT = re.compile(r"([^A-Za-z]*?\d(?:[eE][+-]?\d+)?)\s*[(\[]?([^\W\d³²][^()\[\]]*)[)\]]?")
# These are also ordinary words, as in "rush hour" or "second stop".
_ORDINARY_WORDS = {"second", "hour", "day", "ore", "te", "unit", "item"}
_LONGEST_TEXT = 200


class Unit(NamedTuple):
    """A unit of measurement.

    Attributes:
        name: Its usual spelling.
        dimension: What it measures, such as `mass`. Each thing that is counted is a dimension of its own.
        size: How many minutes, kilograms, litres, kilometres or square metres it is.
        exact_names: For an ambiguous word such as `ton`, the words that would be exact.
    """

    name: str
    dimension: str
    size: Fraction
    exact_names: str = ""

    def __hash__(self) -> int:
        # Units are counted cell by cell, and the hash of a fraction is slow.
        return hash(self.name)


class FormattedNumber(float):
    """A number of a workbook whose format shows a unit beside it, as `0.0" t"` does."""

    unit_text: str

    def __new__(cls, value: float, unit_text: str) -> Self:
        number = super().__new__(cls, value)
        number.unit_text = unit_text
        return number


def _by_spelling() -> dict[str, list[Unit]]:
    units: dict[str, list[Unit]] = {}
    for dimension, sizes in _TABLE.items():
        for size, text in sizes.items():
            unit = Unit(text.split()[0].replace("_", " "), dimension, Fraction(size))
            for spelling in text.lower().replace("_", "").split():
                units.setdefault(spelling, []).append(unit)
    for text, (taken, exact) in _AMBIGUOUS.items():
        units |= {word: [units[taken][0]._replace(exact_names=exact)] for word in text.split()}
    return units


_UNITS = _by_spelling()
DIMENSIONS = tuple(_TABLE)
MINUTE, HOUR, KILOMETRE = (_UNITS[name][0] for name in ("min", "h", "km"))


def words_of(text: str) -> list[str]:
    """Return the words of a heading in lower case. `m³` and `m^3` become `m3`, and `hour(s)` `hours`."""
    text = _WORD_BREAK.sub(" ", unicodedata.normalize("NFKC", text[:_LONGEST_TEXT]).replace("^", ""))
    return _WORD.findall(_PLURAL.sub(_plural, text.casefold()))


def _plural(found: re.Match[str]) -> str:
    return f"{found[1]}s" if f"{found[1].lower()}s" in _UNITS else found[0]


@lru_cache(maxsize=1024)
def parse_unit(text: str, dimensions: tuple[str, ...] = DIMENSIONS) -> Unit | None:
    """Return the unit that the whole of `text` names, such as `Tonnes` or `1000 kg`, or else `None`."""
    if multiple := _MULTIPLE.fullmatch(text.strip().lower()):
        unit = parse_unit(multiple[2], dimensions)
        if unit is None:
            return None
        size = unit.size * (
            1000 if re.fullmatch(r"(1\D|')?000", multiple[1]) else Fraction(_digits(multiple[1]))
        )
        named = (u for units in _UNITS.values() for u in units if u[1:3] == (unit.dimension, size))
        return next(named, unit._replace(name=f"{multiple[1]} {unit.name}", size=size))
    return next(
        (unit for unit in _UNITS.get("".join(words_of(text)), ()) if unit.dimension in dimensions), None
    )


def _digits(number: str) -> str:
    return number if number.startswith("0.") else re.sub(r"\D", "", number)


def parse_speed_unit(text: str) -> tuple[Unit, Unit] | None:
    """Return the units of length and of time that `km/h`, `mph` or `metres per second` names, if any."""
    text = text.lower().strip(" .")
    found = re.fullmatch(r"(\w+) ?(?:/|[ _]per[ _]|_) ?(\w+)", _SPEEDS.get(text, text))
    length, time = (
        (parse_unit(found[1], ("length",)), parse_unit(found[2], ("time",))) if found else (None, None)
    )
    return (length, time) if length and time else None


def split_number(text: str) -> tuple[str, str]:
    """Return a cell such as `1,5 t` as its number and the words after it, which are empty if it has none."""
    found = _NUMBER_AND_UNIT.fullmatch(text) if len(text) < _LONGEST_TEXT else None
    return (found[1], found[2]) if found and not re.fullmatch(r"[eE][+-]?\d+", found[2]) else (text, "")


def split_heading(heading: str) -> tuple[str, str]:
    """Return a heading as its name and its remark, which is what stands in brackets or a unit at its end."""
    text = _PLURAL.sub(_plural, unicodedata.normalize("NFKC", heading[:_LONGEST_TEXT]))
    if remarks := _BRACKETED.findall(text):
        return _BRACKETED.sub(" ", text), " ".join(remarks).removeprefix("in ")
    words = words_of(text)
    for at in range(max(1, len(words) - 2), len(words)):
        if parse_unit(remark := " ".join(words[at:])):
            return " ".join(words[: at - (words[at - 1] == "in")]), remark
    return heading, ""


def unit_in(heading: str, dimensions: tuple[str, ...]) -> Unit | None:
    """Return the unit that a heading names anywhere, as `Gross tonnes` and `Loading [h]` do, if any."""
    # A rate, such as km/h or kg per pallet, names two units and is neither.
    heading = _RATE.sub(
        lambda rate: "" if all(map(parse_unit, rate.groups())) else rate[0], heading[:_LONGEST_TEXT]
    )
    remark = split_heading(heading)[1]
    if unit := parse_unit(heading, dimensions) or parse_unit(remark, dimensions):
        return unit
    for text in (remark, heading):
        words = words_of(text)
        for length in (2, 1):
            names = [" ".join(words[at : at + length]) for at in range(len(words) - length + 1)]
            if text is not remark:
                names = [name for name in names if len(name) > 1 and name not in _ORDINARY_WORDS] + names[-1:]
            if units := {unit for name in names if (unit := parse_unit(name, dimensions))}:
                return units.pop() if len(units) == 1 else None
    return None


def scaled(value: float, factor: Fraction) -> float:
    """Return `value` times `factor`, computed on its digits so that 1.1 t is exactly 1100 kg."""
    try:
        return value if factor == 1 else float(Fraction(repr(float(value))) * factor)
    except (OverflowError, ValueError):
        return float("inf")
