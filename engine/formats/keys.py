"""Checking a TOML table against the struct that describes it, in plain words."""

import difflib
import math
from collections.abc import Iterator
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, inspect

Settings = TypeVar("Settings", bound=Struct)


class SettingError(ValueError):
    """Its message begins with the key at fault."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key} {cause}")
        self.key = key


def convert(table: dict[str, Any], kind: type[Settings]) -> Settings:
    info = inspect.type_info(kind)
    assert isinstance(info, inspect.StructType)
    return _convert_table(table, info, "", list(_all_keys(info, "")))


def keys_of(kind: type[Struct]) -> list[str]:
    """In full, such as `costs.km_empty`, and with the names of tables."""
    info = inspect.type_info(kind)
    assert isinstance(info, inspect.StructType)
    return list(_all_keys(info, ""))


def _convert_table(table: Any, info: inspect.StructType, path: str, all_keys: list[str]) -> Any:
    if not isinstance(table, dict):
        raise SettingError(path.rstrip("."), "must be a table")
    fields = {field.encode_name: field for field in info.fields}
    for key in table:
        if key not in fields:
            hint = _hint(key, [path + name for name in fields], all_keys)
            raise SettingError(path + key, f"is not a known key; {hint}")
    types = {field.name: field.type for field in msgspec.structs.fields(info.cls)}
    values = {}
    for key, field in fields.items():
        if key in table:
            value = table[key]
            values[field.name] = _convert(value, field, types[field.name], path + key, all_keys)
        elif field.required:
            raise SettingError(path + key, f"is missing; it must be {_describe(field.type)}")
    return info.cls(**values)


def _convert(value: Any, field: inspect.Field, kind: Any, key: str, all_keys: list[str]) -> Any:
    if isinstance(field.type, inspect.DictType) and (table := _table_in(field.type.value_type)):
        if not isinstance(value, dict):
            raise SettingError(key, f"must be tables, each headed [{key}.NAME]")
        return {
            name: _convert_table(item, table, f"{key}.{name}.", all_keys)
            for name, item in value.items()
        }
    if table := _table_in(field.type):
        if not isinstance(field.type, inspect.VarTupleType):
            return _convert_table(value, table, f"{key}.", all_keys)
        if not isinstance(value, list):
            raise SettingError(key, f"must be a list of tables, each headed [[{key}]]")
        return tuple(
            _convert_table(item, table, f"{key}[{number}].", all_keys)
            for number, item in enumerate(value, start=1)
        )
    try:
        numbers = value if isinstance(value, list) else [value]
        if all(math.isfinite(number) for number in numbers if isinstance(number, float)):
            return msgspec.convert(value, kind)
    except msgspec.ValidationError:
        pass
    given = f'"{value}"' if isinstance(value, str) else str(value).lower()
    raise SettingError(key, f"must be {_describe(field.type)}, not {given}")


def _table_in(info: inspect.Type) -> inspect.StructType | None:
    if isinstance(info, inspect.VarTupleType):
        return _table_in(info.item_type)
    if isinstance(info, inspect.UnionType):
        return next(filter(None, map(_table_in, info.types)), None)
    return info if isinstance(info, inspect.StructType) else None


def _all_keys(info: inspect.StructType, path: str) -> Iterator[str]:
    for field in info.fields:
        yield path + field.encode_name
        if table := _table_in(field.type):
            yield from _all_keys(table, f"{path}{field.encode_name}.")


def _hint(key: str, beside: list[str], all_keys: list[str]) -> str:
    """The nearest key: the very same in another table, or a like one in this."""
    names = {full.rpartition(".")[2]: full for full in beside}
    elsewhere = [full for full in all_keys if full.rpartition(".")[2] == key]
    near = [names[name] for name in difflib.get_close_matches(key.lower(), names, 1, 0.5)]
    known = f"the keys here are {', '.join(names)}"
    return f"did you mean {(elsewhere or near)[0]}? ({known})" if elsewhere or near else known


def _describe(info: inspect.Type) -> str:
    match info:
        case inspect.UnionType(types=types):
            return " or ".join(_describe(t) for t in types if not isinstance(t, inspect.NoneType))
        case inspect.LiteralType(values=values):
            return "one of " + ", ".join(map(str, values))
        case inspect.FloatType() | inspect.IntType():
            noun = "a number" if isinstance(info, inspect.FloatType) else "a whole number"
            bounds = (("above", info.gt), ("from", info.ge), ("to", info.le), ("under", info.lt))
            return " ".join([noun, *(f"{word} {at:,}" for word, at in bounds if at is not None)])
        case inspect.BoolType():
            return "true or false"
        case inspect.StrType():
            return "text in quotation marks"
        case inspect.VarTupleType(item_type=item):
            return f"a list, each {_describe(item)}"
        case inspect.TupleType(item_types=items):
            return f"a list of {len(items)}, each {_describe(items[0])}"
    return "a table" if isinstance(info, inspect.StructType) else "given"
