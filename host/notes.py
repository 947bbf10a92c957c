"""Notes: what unglare assumed or changed on the user's behalf."""

import logging


def note(message: str) -> None:
    """Logged as a warning, which Python shows even where nobody has set up logging."""
    logging.getLogger("unglare").warning(message)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
