"""The one way that a value becomes stored JSON and comes back: typed by msgspec, versioned, and migrated on reading.

The text itself goes through the standard library, which keeps a NaN or an infinity that msgspec would lose.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import msgspec

from hmi.errors import DamageError, InputError

T = TypeVar("T")
Fields = dict[str, Any]
Migration = Callable[[Fields], Fields]

_MALFORMED = (
    ArithmeticError,
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    RecursionError,
    msgspec.ValidationError,
)


@dataclass(frozen=True)
class JsonFormat(Generic[T]):
    """How one dataclass is stored. To change the class, add a migration; one that has been released is never edited.

    >>> @dataclass
    ... class Dose:
    ...     seconds: float
    >>> stored = JsonFormat(Dose, "The dose", "set it again", (lambda old: {"seconds": 60 * old["minutes"]},))
    >>> stored.decode('{"version": 1, "minutes": 2}')
    Dose(seconds=120.0)
    >>> stored.encode(Dose(30.0))
    '{"version": 2, "seconds": 30.0}'
    """

    kind: type[T]
    subject: str  # how a message names it
    remedy: str  # for damage
    migrations: tuple[Migration, ...] = ()  # the first takes version 1 to version 2, and so on
    version_key: str = "version"

    @property
    def version(self) -> int:
        return 1 + len(self.migrations)

    def encode(self, value: T, indent: int | None = None) -> str:
        return json.dumps({self.version_key: self.version} | to_fields(value), indent=indent)

    def decode(self, text: str | bytes) -> T:
        try:
            fields, version = self._parse(text)
        except _MALFORMED as damage:
            raise self.damaged() from damage
        if version > self.version:
            raise InputError(f"{self.subject} comes from a newer MyoDrive; update MyoDrive to use it.")
        try:
            fields = self._migrate(fields, version)
            value = from_fields(fields, self.kind)
        except (*_MALFORMED, InputError) as damage:
            raise self.damaged() from damage
        if _has_unknown_keys(fields, to_fields(value)):  # a spoiled key must not pass for a field left at its default
            raise self.damaged()
        return value

    def salvage(self, text: str | bytes) -> T:
        """Every field that can be read, and defaults for the rest. Only for a class that has a default for each."""
        sound: Fields = {}
        with suppress(*_MALFORMED):
            for name, value in self._migrate(*self._parse(text)).items():
                with suppress(msgspec.ValidationError):
                    from_fields({name: value}, self.kind)
                    sound[name] = value
        return from_fields(sound, self.kind)

    def damaged(self) -> DamageError:
        return DamageError(f"{self.subject} is damaged; {self.remedy}.")

    def _parse(self, text: str | bytes) -> tuple[Fields, int]:
        fields = json.loads(text)
        version = fields.pop(self.version_key, 1)  # release 1 left it out of what it kept inside the store
        if not isinstance(version, int) or version < 1:
            raise ValueError(f"no format has the version {version!r}")
        return fields, version

    def _migrate(self, fields: Fields, version: int) -> Fields:
        for migration in self.migrations[version - 1 :]:
            fields = migration(fields)
        return fields


def to_fields(value: object) -> Fields:
    return msgspec.to_builtins(value, enc_hook=_from_numpy)


def from_fields(fields: Fields, kind: type[T]) -> T:
    """Lax, because Python lets a program put 4.0 where an int belongs, and that was stored as it came."""
    return msgspec.convert(fields, kind, strict=False)


def _from_numpy(value: Any) -> object:
    return value.tolist()


def _has_unknown_keys(stored: object, known: Any) -> bool:
    match stored:
        case dict():
            return any(key not in known or _has_unknown_keys(value, known[key]) for key, value in stored.items())
        case list():
            return any(map(_has_unknown_keys, stored, known))
    return False
