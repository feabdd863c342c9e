"""How a problem's times, which are plain numbers, read as clock times or dates."""

import re
from datetime import datetime, timedelta

from stackroute.errors import InputError
from stackroute.problem.record import Name, Record, record

MINUTES_A_DAY = 24 * 60
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_CODE = re.compile(r"%(.?)", re.DOTALL)
_TIME_CODES, _DATE_CODES = "HIMSp", "Yymbdz"


@record
class Clock(Record):
    """How the times of a problem, which are then minutes, are shown as clock times or dates.

    Attributes:
        pattern: The format, with the codes %H %I %M %S %p and, given an origin, %Y %y %m %b %d %z.
        origin: The moment of time 0, as an ISO date with or without a time. By default it is midnight.
    """

    pattern: Name = "%H:%M"
    origin: Name | None = None

    def __post_init__(self) -> None:
        try:
            _ = self._zero
        except ValueError:
            reason = f"must be an ISO date such as 2027-03-01 (got {self.origin!r})"
            raise InputError(reason, path=("origin",)) from None
        known = _TIME_CODES + (_DATE_CODES if self.origin else "")
        for code in _CODE.findall(self.pattern):
            if not code or code not in known:
                cause = "needs an origin" if code and code in _DATE_CODES else "is not known"
                raise InputError(f"has the code {'%' + code!r}, which {cause}", path=("pattern",))

    @property
    def _zero(self) -> datetime:
        return datetime.fromisoformat(self.origin) if self.origin else datetime.min

    def text(self, minutes: float) -> str:
        """Return a time as text, rounded to the pattern's last digit. `01:30 +1d` is the next day."""
        step = 1 if "%S" in self.pattern else 60
        try:
            moment = self._zero + timedelta(seconds=step * int(minutes * 60 / step + 0.5))
        except OverflowError:
            return f"{minutes:g} min"
        # Not strftime, whose words depend on the locale and whose codes on the platform.
        parts = {
            "Y": f"{moment.year:04}",
            "y": f"{moment.year % 100:02}",
            "m": f"{moment.month:02}",
            "b": MONTHS[moment.month - 1],
            "d": f"{moment.day:02}",
            "H": f"{moment.hour:02}",
            "I": str(moment.hour % 12 or 12),
            "M": f"{moment.minute:02}",
            "S": f"{moment.second:02}",
            "p": "AM" if moment.hour < 12 else "PM",
            "z": moment.isoformat(timespec="seconds")[19:].replace("+00:00", "Z"),
        }
        text = _CODE.sub(lambda code: parts[code[1]], self.pattern)
        days = (moment.date() - self._zero.date()).days
        return f"{text} +{days}d" if days and "%d" not in self.pattern else text
