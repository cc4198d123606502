"""A stored class cannot change without a migration, nor a JSON format without the store's."""

import msgspec.inspect as types
import pytest

from clinic.store import formats
from clinic.store.schema import MIGRATIONS
from devices.setup import DEVICE_JSON
from hmi.profile.archive import HEADER
from hmi.stored_json import JsonFormat
from tests.releases.promises import HERE

IN_THE_STORE = {name: each for name, each in vars(formats).items() if isinstance(each, JsonFormat)} | {
    "PROFILE": HEADER
}
FORMATS = IN_THE_STORE | {"DEVICE": DEVICE_JSON}
PINNED = HERE.with_name("shapes.txt").read_text("utf-8").splitlines()


def shape(kind):
    """The fields at every depth."""
    match kind:
        case types.DataclassType(fields=fields):
            return "{" + " ".join(field.name + shape(field.type) for field in fields) + "}"
        case types.UnionType(types=inner) | types.TupleType(item_types=inner):
            return "".join(map(shape, inner))
        case types.CollectionType(item_type=inner) | types.DictType(value_type=inner):
            return shape(inner)
    return ""


def lines():
    versions = ", ".join(f"{name} {stored.version}" for name, stored in IN_THE_STORE.items())
    found = {f"{name} {each.version}": shape(types.type_info(each.kind)) for name, each in FORMATS.items()}
    return found | {f"STORE {len(MIGRATIONS)}": versions}


@pytest.mark.parametrize(("version", "now"), lines().items(), ids=list(lines()))
def test_each_version_has_one_shape(version, now):
    """If this fails, add a migration, and a line for the new version to shapes.txt. Leave the old lines alone."""
    assert [line for line in PINNED if line.startswith(f"{version}:")] == [f"{version}: {now}"]
