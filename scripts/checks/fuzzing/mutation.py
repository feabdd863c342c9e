"""Changes that keep a file's structure, so that most inputs get past its parser."""

import json
import random
import re
from collections.abc import Sequence

import atheris

_TOKEN = re.compile(rb'"[^"\n<>]*"|[-+.:\w]+')
_CELLS = (
    *("", "0", "-0", "-1", "1.5", "1,234", "1.234", "1e308", "1e999", "1e-320", "4294967296", "9" * 400),
    *(
        "nan",
        "inf",
        "NaN",
        "-Infinity",
        "null",
        "true",
        "[]",
        "[[]]",
        "{}",
        "[1, 2]",
        '""',
        '"',
        "0x" + "f" * 4000,
    ),
    *("24:00", "999:59", "1h", "01:30 +999d", "0001-01-01", "9999-12-31 24:00", "2027-03-01T00:10+23:59"),
    *(
        "03/04/27",
        "29.02.2027",
        "07:00:00",
        "2027-03-01T08:00:00Z",
        "total",
        "#",
        "é",
        "²",
        "٣",
        "\x1b",
        "EOF",
    ),
    *('"XFD1048576"', '"A1:ZZZ9999999"', '"\\ud800"', '"\\u001b"', '"\\u0000"', '" "', '"%"'),
)
_VALUES = (
    *(None, True, 0, -1, 0.5, 1e308, 10**400, float("nan"), float("inf"), "", " ", "1", "\ud800", "\x1b"),
    *([], {}, [[]], [None], [[0]], [2, 1], [0, 0, 0], [[0, 1], [1]], {"id": []}, {"\ud800": 1}, {"self": 1}),
)


def mutate(originals: Sequence[bytes], data: bytes, max_size: int, seed: int) -> bytes:
    """The first byte of `data` picks one of the `originals`."""
    draw = random.Random(seed)
    target, content = data[:1] or b"\0", data[1:]
    # Most of the corpus is refused at its first flaw, which would hide any other.
    if draw.random() < 0.7:
        target = bytes([draw.randrange(len(originals))])
        content = originals[target[0]]
    way = draw.random()
    if way < 0.25:
        content = atheris.Mutate(content, max_size - 1)
    elif way < 0.4:
        content = _with_other_lines(content, draw)
    elif way < 0.7 and content.startswith(b"{"):
        content = _with_other_value(content, draw)
    else:
        content = _with_other_token(content, draw)
    return (target + content)[:max_size]


def _with_other_token(content: bytes, draw: random.Random) -> bytes:
    tokens = list(_TOKEN.finditer(content))
    if not tokens:
        return content
    old = draw.choice(tokens)
    new = draw.choice(tokens)[0] if draw.random() < 0.3 else draw.choice(_CELLS).encode()
    if old[0].startswith(b'"') and not new.startswith(b'"') and draw.random() < 0.6:
        new = b'"' + new + b'"'
    if draw.random() < 0.15:
        return content.replace(old[0], new)
    return content[: old.start()] + new + content[old.end() :]


def _with_other_lines(content: bytes, draw: random.Random) -> bytes:
    lines = content.split(b"\n")
    at = draw.randrange(len(lines))
    lines[at : at + draw.randrange(3)] = draw.choices(lines, k=draw.randrange(3))
    return b"\n".join(lines)


def _with_other_value(content: bytes, draw: random.Random) -> bytes:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        return content
    slots, containers = [], [document]
    for container in containers:
        for key in container if isinstance(container, dict) else range(len(container)):
            slots.append((container, key))
            containers += [container[key]] * isinstance(container[key], dict | list)
    if not slots:
        return content
    (container, key), (other, other_key) = draw.choices(slots, k=2)
    value = json.loads(json.dumps(other[other_key])) if draw.random() < 0.3 else draw.choice(_VALUES)
    if draw.random() < 0.2:
        del container[key]
    else:
        container[other_key if isinstance(container, dict) and draw.random() < 0.2 else key] = value
    return json.dumps(document).encode()
