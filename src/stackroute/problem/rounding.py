"""Rounding a number for a message."""


def rounded_text(value: float) -> str:
    """Return a number with four decimals, or four digits where those would show a small value as 0."""
    return f"{value:.4g}" if abs(value) < 0.1 else f"{round(value, 4):.15g}"
