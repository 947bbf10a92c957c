"""Reads the TOML files that users write, and words their faults."""

import codecs
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from unglare.model.errors import InputError, unknown_name

_LARGEST_BYTES = 16 << 20

AnyCase = BeforeValidator(lambda text: text.strip().lower() if isinstance(text, str) else text)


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
        if not key:
            return f"must be a table, not {fault['input']!r}"
        reason = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
        return f"{key} {reason}, not {fault['input']!r}"


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables, whichever editor saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_BYTES + 1)
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"{path} is too large for a TOML file; check the file's name")
        utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if utf16 else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text; save it as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None


def check_version(document: Mapping[str, object], newest: int, where: str) -> None:
    version = document.get("format_version")
    if version is None:
        raise InputError(f"{where}: add 'format_version = {newest}' as the first line")
    if type(version) is not int or version < 1:
        raise InputError(f"{where}: format_version must be {newest}, not {version!r}")
    if version > newest:
        raise InputError(
            f"{where} has format_version {version}, and this release reads up to {newest}; "
            "upgrade unglare"
        )
