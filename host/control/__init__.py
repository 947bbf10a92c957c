"""Control loops in floating point: statistics in, settings out. Only `controller` does I/O."""
