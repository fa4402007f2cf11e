"""Who may use the link. A token is shown once, and only its hash is kept."""

import hashlib
import hmac
import secrets
import time
from enum import StrEnum

from msgspec import Struct


class Kind(StrEnum):
    ORDERS = "orders"
    DRIVER = "driver"
    CUSTOMER = "customer"


class Grant(Struct, frozen=True):
    """What a token opens."""

    digest: str
    kind: Kind
    #: A vehicle's id, a request's id, or the name given to an order system.
    subject: str
    made: float

    @property
    def id(self) -> str:
        return self.digest[:16]


def digest_of(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Tokens:
    def __init__(self) -> None:
        self._grants: dict[str, Grant] = {}

    def issue(self, kind: Kind, subject: str) -> str:
        token = secrets.token_urlsafe(18)
        grant = Grant(digest_of(token), kind, subject, time.time())
        self._grants[grant.id] = grant
        return token

    def find(self, token: str) -> Grant | None:
        digest = digest_of(token)
        grant = self._grants.get(digest[:16])
        return grant if grant and hmac.compare_digest(grant.digest, digest) else None

    def revoke(self, kind: Kind, subject: str) -> None:
        kept = {k: g for k, g in self._grants.items() if (g.kind, g.subject) != (kind, subject)}
        self._grants = kept
