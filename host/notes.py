"""Notes: what unglare assumed or changed on the user's behalf."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager


def note(message: str, *, at_once: bool = False) -> None:
    """Logged as a warning, which Python shows even where nobody has set up logging.

    The command line holds a note until a frame has gone through, unless it is wanted `at_once`.
    """
    logging.getLogger("unglare").warning(message, extra={"at_once": at_once})


@contextmanager
def collected() -> Iterator[list[str]]:
    """Yields a list that gains the notes made meanwhile, each once."""
    notes: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING and record.getMessage() not in notes:
            notes.append(record.getMessage())
        return True

    logging.getLogger("unglare").addFilter(keep)
    try:
        yield notes
    finally:
        logging.getLogger("unglare").removeFilter(keep)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
