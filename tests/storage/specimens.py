"""One of every event with all its fields filled in, derived from the types."""

import typing
from datetime import datetime
from operator import ge, gt, le, lt

from msgspec import inspect

from engine.shift.events import AnyEvent

#: These hold the program's own words, never a user's.
_LEFT_AS_THEY_ARE = {"policy", "profile", "timezone", "currency"}


def specimens(text):
    return [_filled(inspect.type_info(kind), text) for kind in typing.get_args(AnyEvent)]


def _filled(kind, text):
    match kind:
        case inspect.StrType():
            return text
        case inspect.StructType(cls=cls, fields=fields):
            chosen = (f for f in fields if f.required or f.name not in _LEFT_AS_THEY_ARE)
            return cls(**{field.name: _filled(field.type, text) for field in chosen})
        case inspect.NamedTupleType(cls=cls, fields=fields):
            return cls(*(_filled(field.type, text) for field in fields))
        case inspect.UnionType(types=types):
            return _filled(types[0], text)
        case inspect.CollectionType(item_type=item):
            return (_filled(item, text),)
        case inspect.TupleType(item_types=items):
            return tuple(_filled(item, text) for item in items)
        case inspect.DictType(key_type=key, value_type=value):
            return {_filled(key, text): _filled(value, text)}
        case inspect.EnumType(cls=cls):
            return next(iter(cls))
        case inspect.LiteralType(values=values):
            return values[0]
        case inspect.DateTimeType():
            return datetime(2026, 3, 2)
        case inspect.BoolType():
            return True
        case inspect.FloatType():
            return _allowed(kind, (0.5, 1.5, 99.5))
        case inspect.IntType():
            return _allowed(kind, (2, 1, 99))
    raise NotImplementedError(f"No specimen of {kind}")


def _allowed(kind, numbers):
    limits = [(ge, kind.ge), (gt, kind.gt), (le, kind.le), (lt, kind.lt)]
    return next(
        n for n in numbers if all(limit is None or fits(n, limit) for fits, limit in limits)
    )
