"""Reads the TOML files that users write, and words their faults."""

import codecs
import json
import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from unglare.model.errors import InputError, unknown_name

_LARGEST_BYTES = 16 << 20
# What web pages and word processors put for a space, or between letters.
_PASTED_SPACES = str.maketrans("\u00a0\u2009\u202f\u3000", "    ", "\u200b\ufeff")

AnyCase = BeforeValidator(lambda text: text.strip().lower() if isinstance(text, str) else text)


def _not_a_flag(given: object) -> object:
    if isinstance(given, bool):
        raise ValueError("should be a whole number")
    return given


Whole = Annotated[int, BeforeValidator(_not_a_flag)]  # pydantic alone would take true for 1


class Section(BaseModel):
    """A table with fixed keys."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @classmethod
    def read(cls, table: object, where: str) -> Self:
        """Check `table`; `where` starts the message if it is wrong."""
        try:
            return cls.model_validate(table)
        except ValidationError as error:
            raise InputError(f"{where}: {cls._explain(error)}") from None

    @classmethod
    def _explain(cls, error: ValidationError) -> str:
        # A misspelt key also leaves a key missing, and the spelling is the cause.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        key = ".".join(str(part) for part in fault["loc"])
        if fault["type"] == "extra_forbidden":
            known = (field.alias or name for name, field in cls.model_fields.items())
            return unknown_name("key", key, known)
        if fault["type"] == "missing":
            return f"the key '{key}' is missing; add it"
        reason = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if not key:
            about_keys = fault["type"] == "value_error"
            return reason if about_keys else f"must be a table, not {fault['input']!r}"
        return f"{key} {reason}, not {fault['input']!r}"


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables, whichever editor saved it."""
    text = plain_text(read_text(path))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}{_syntax_cure(text, error)}") from None


def plain_text(text: str) -> str:
    """With the spaces and line endings that TOML knows."""
    return re.sub(r"\r+\n?", "\n", text.translate(_PASTED_SPACES))


def as_toml(value: Any, wrap: bool = False, indent: str = "") -> str:
    """A value's text. With `wrap`, each row of a grid has a line of its own."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        keys = (f"{key} = {as_toml(it, wrap, indent)}" for key, it in value.items())
        return f"{{ {', '.join(keys)} }}"
    if isinstance(value, list | tuple):
        inner = indent + "    "
        items = [as_toml(it, wrap, inner) for it in value]
        if wrap and len(items) > 1 and items[0].startswith("["):
            return "[\n" + "".join(f"{inner}{it},\n" for it in items) + f"{indent}]"
        return f"[{', '.join(items)}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return json.dumps(value, ensure_ascii=False)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_BYTES + 1)
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"{path} is too large for a TOML file; check the file's name")
        utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return data.decode("utf-16" if utf16 else "utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text; save it as UTF-8") from None


def _syntax_cure(text: str, error: tomllib.TOMLDecodeError) -> str:
    """How to write the line at fault, if it has one of the usual slips."""
    number = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().rpartition("\n")[2]
    line = line.partition("#")[0].strip()
    if "twice" in str(error) or "overwrite" in str(error):
        return f"; {line!r} is there already, so keep one of them"
    slip = re.fullmatch(
        r"([\w.]+)\s*[=:]\s*[\u201c\u2018\"']?([\w.-]+)[\u201d\u2019\"']?[,;]?", line
    )
    if not slip:
        return f"; mend or remove {line[:60]!r}"
    key, value = slip.groups()
    bare = re.fullmatch(r"true|false|-?\d+(\.\d+)?", value.lower())
    return f"; write {key} = {value.lower() if bare else json.dumps(value)}"


def check_version(document: Mapping[str, object], newest: int, where: str) -> None:
    if "format_version" not in document:
        keys = {key.lower(): key for key in document}
        for misspelt in get_close_matches("format_version", keys, n=1):
            raise InputError(f"{where}: {unknown_name('key', keys[misspelt], ['format_version'])}")
        raise InputError(f"{where}: add 'format_version = {newest}' as the first line")
    given = document["format_version"]
    if not (version := re.fullmatch(r"([1-9][0-9]*)(\.0)?", str(given))):
        raise InputError(f"{where}: format_version must be {newest}, not {given!r}")
    if int(version[1]) > newest:
        raise InputError(
            f"{where} has format_version {given}, and this release reads up to {newest}; "
            "upgrade unglare"
        )
