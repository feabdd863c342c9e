"""Users' text, made safe to show."""


def printable(text: str) -> str:
    """Control characters are shown, not obeyed."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
