"""Where the link listens, and what can go wrong with that. Light to import."""

import errno
import os
import socket
import ssl
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from engine.link.tokens import Kind
from engine.model import InputError

LOOPBACK, EVERY_NETWORK = "127.0.0.1", "0.0.0.0"
USUAL_PORT = 8470
_PAGES = {Kind.DRIVER: "d", Kind.CUSTOMER: "c"}


class Listening(NamedTuple):
    #: 0 is any that is free.
    port: int = USUAL_PORT
    host: str = LOOPBACK
    #: PEM files. The certificate's may hold the key as well.
    certificate: Path | None = None
    key: Path | None = None
    #: Where phones reach it, if a name, a tunnel or a proxy stands between.
    public_url: str = ""

    def url(self, host: str, port: int) -> str:
        scheme = "https" if self.certificate else "http"
        return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"

    def check(self) -> None:
        if self.public_url and not _is_origin(self.public_url):
            raise InputError(
                "The public address must be like https://desk.example.org, "
                f"with no path, and not {self.public_url}"
            )
        if self.key is not None and self.certificate is None:
            raise InputError("A private key needs its certificate")

    def tls(self) -> ssl.SSLContext | None:
        if self.certificate is None:
            return None
        for path in filter(None, (self.certificate, self.key)):
            if not os.path.isfile(path):
                raise InputError(f"{path} does not exist, or is not a file")

        def refuse_password() -> str:  # OpenSSL would ask for it on a terminal that nobody sees.
            raise InputError(f"The key in {self.key or self.certificate} must have no password")

        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        try:
            context.load_cert_chain(self.certificate, self.key, refuse_password)
        except ssl.SSLError as error:
            if error.reason == "KEY_VALUES_MISMATCH":
                raise InputError(f"The private key is not that of {self.certificate}") from None
            files = " and ".join(str(path) for path in (self.certificate, self.key) if path)
            raise InputError(f"{files} must hold a certificate and its key, as PEM") from None
        except OSError as error:
            raise InputError(f"The certificate or key cannot be read: {error.strerror}") from None
        return context

    def bind(self) -> socket.socket:
        """It does not listen yet, so callers are turned away until there is an answer for them."""
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        # Only for a socket that names TCP does asyncio turn off Nagle's delay, of 40 ms a reply.
        bound = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        try:
            # Elsewhere this frees the port at once after a crash; on Windows it would share it.
            bound.setsockopt(
                socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1
            )
            bound.bind((self.host, self.port))
        except (OSError, TypeError, OverflowError) as error:
            bound.close()
            raise self.trouble(error) from None
        return bound

    def trouble(self, error: Exception) -> InputError:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            return InputError(f"Port {self.port} is in use by another program; choose another port")
        if code == errno.EACCES:
            return InputError(f"The system does not allow port {self.port}; choose one above 1023")
        if code == errno.EADDRNOTAVAIL or isinstance(error, socket.gaierror | TypeError):
            return InputError(f"{self.host} is not an address of this computer")
        return InputError(f"Port {self.port} cannot be opened: {error}")


def page_url(origin: str, kind: Kind, token: str) -> str:
    """Of a driver's or a customer's page."""
    return f"{origin.rstrip('/')}/{_PAGES[kind]}/{token}"


def _is_origin(url: str) -> bool:
    try:
        parts = urlsplit(url)
        is_bare = url.rstrip("/") == f"{parts.scheme}://{parts.netloc}" and " " not in url
        return (
            is_bare
            and parts.scheme in ("http", "https")
            and bool(parts.hostname)
            and parts.port != 0
        )
    except ValueError:
        return False
