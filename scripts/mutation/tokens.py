"""Verilog as a list of tokens, with just enough structure to find places for faults."""

import re
from dataclasses import dataclass

_TOKEN = re.compile(
    r"""
      (?P<skipped> //[^\n]* | /\*.*?\*/ | \(\*\ .*?\*\) | `[^\n]* | @\* | \{\#.*?\#\}
                 | \{%\ macro.*?endmacro\ %\} | \{%\ .*?%\} )
    | (?P<name> (?: \{\{\ .*?\ \}\} | [A-Za-z_$] ) (?: \{\{\ .*?\ \}\} | [\w$] | '[dh] )*
              | "[^"]*" )
    | (?P<sized> \d*'s?[bdh][0-9a-fA-F_]+ )
    | (?P<number> \d+ (?!\d*') )
    | (?P<mark> && | \|\| | [=!<>]= | <<<? | >>>? | [-+]: | ~\^ | \S )
    """,
    re.VERBOSE | re.DOTALL,
)
_OPENERS, _CLOSERS = ("(", "[", "{", "begin"), (")", "]", "}", "end")


@dataclass(frozen=True)
class Token:
    text: str
    kind: str  # name, sized, number or mark. A template's `{{ value }}` is part of a name.
    start: int
    end: int


class Tokens(list[Token]):
    """Comments, attributes, directives and a template's tags are left out."""

    def __init__(self, source: str) -> None:
        super().__init__(
            Token(found[0], str(found.lastgroup), *found.span())
            for found in _TOKEN.finditer(source)
            if found.lastgroup != "skipped"
        )
        self.source = source

    def text(self, index: int) -> str:
        return self[index].text if 0 <= index < len(self) else ""

    def between(self, first: int, last: int) -> str:
        return self.source[self[first].start : self[last].end]

    def seek(self, index: int, *wanted: str, step: int = 1) -> int:
        """The nearest of `wanted` outside any brackets, or else the bracket that holds `index`."""
        inward, outward = (_OPENERS, _CLOSERS)[::step]
        depth = 0
        while text := self.text(index):
            if depth == 0 and (text in wanted or text in outward):
                break
            depth += (text in inward) - (text in outward)
            index += step
        return index

    def closer(self, opener: int) -> int:
        return self.seek(opener + 1)
