"""What holds for every route: a body within the limits, and headers that keep a page to itself."""

import re

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from engine.link import limits
from engine.link.refusals import Refusal

_POLICY = (
    b"default-src 'self'; img-src 'self' data:; "
    b"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = (
    (b"cache-control", b"no-store"),
    (b"content-security-policy", _POLICY),
    # The address of a page holds its token.
    (b"referrer-policy", b"no-referrer"),
    (b"x-content-type-options", b"nosniff"),
)
#: A JSON string, closed or not, or a run of anything else but brackets.
_NO_BRACKET = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = dict(message["headers"])
                added = [header for header in _HEADERS if header[0] not in own]
                message = {**message, "headers": [*message["headers"], *added]}
            await send(message)

        try:
            body = await _body_of(scope, receive)
        except Refusal as refusal:
            await refusal.response()(scope, receive, send_with_headers)
            return
        if body is None:
            return
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send_with_headers)


async def _body_of(scope: Scope, receive: Receive) -> bytes | None:
    """`None` if the client has gone."""
    _check_size(int(dict(scope["headers"]).get(b"content-length", 0)))
    body = b""
    while (message := await receive())["type"] == "http.request":
        body += message["body"]
        _check_size(len(body))
        if not message.get("more_body"):
            _check_nesting(body)
            return body
    return None


def _check_size(size: int) -> None:
    if size > limits.BODY_BYTES:
        raise Refusal(413, f"The body is over the limit of {limits.BODY_BYTES // 1024} KiB")


def _check_nesting(body: bytes) -> None:
    if body.count(b"[") + body.count(b"{") <= limits.NESTING:
        return
    depth = 0
    for bracket in _NO_BRACKET.sub(b"", body):
        depth += 1 if bracket in b"[{" else -1
        if depth > limits.NESTING:
            raise Refusal(400, f"The body is nested more than {limits.NESTING} deep")
