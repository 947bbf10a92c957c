"""Notes: what unglare assumed or changed on the user's behalf."""

import logging


def note(message: str, *, at_once: bool = False) -> None:
    """Logged as a warning, which Python shows even where nobody has set up logging.

    The command line holds a note until a frame has gone through, unless it is wanted `at_once`.
    """
    logging.getLogger("unglare").warning(message, extra={"at_once": at_once})


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
