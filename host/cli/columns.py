"""Lays figures out in columns."""


def columns(rows: list[list[str]]) -> str:
    """The first column aligned left and the rest right. A column with no figure is left out."""
    first, *rest = (column for column in zip(*rows, strict=True) if any(column[1:]))
    padded = [[cell.ljust(max(map(len, first))) for cell in first]]
    padded += [[cell.rjust(max(map(len, column))) for cell in column] for column in rest]
    return "\n".join(f"  {'  '.join(line)}".rstrip() for line in zip(*padded, strict=True))
