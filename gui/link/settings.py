"""How the link listens, as the desk remembers it."""

from pathlib import Path

from engine.link.listening import EVERY_NETWORK, LOOPBACK, USUAL_PORT, Listening
from gui.preferences import Preferences


def recall(preferences: Preferences) -> Listening:
    def path(name: str) -> Path | None:
        text = preferences.text(f"link/{name}")
        return Path(text) if text else None

    port = preferences.text("link/port")
    return Listening(
        int(port) if port.isdecimal() else USUAL_PORT,
        EVERY_NETWORK if preferences.text("link/host") == EVERY_NETWORK else LOOPBACK,
        path("certificate"),
        path("key"),
        preferences.text("link/public_url"),
    )


def remember(preferences: Preferences, listening: Listening) -> None:
    for name, value in listening._asdict().items():
        preferences.remember(f"link/{name}", "" if value is None else str(value))


def origin_for_phones(listening: Listening, port: int) -> str:
    if listening.public_url:
        return listening.public_url.rstrip("/")
    return listening.url(_own_address() if listening.host == EVERY_NETWORK else LOOPBACK, port)


def _own_address() -> str:
    """On Wi-Fi or a cable, before any bridge of a virtual machine."""
    from PySide6.QtNetwork import QNetworkInterface as Interface

    ranks = {Interface.InterfaceType.Wifi: 0, Interface.InterfaceType.Ethernet: 1}
    addresses = (
        entry.ip()
        for each in sorted(Interface.allInterfaces(), key=lambda each: ranks.get(each.type(), 2))
        if each.flags() & Interface.InterfaceFlag.IsRunning
        for entry in each.addressEntries()
    )
    texts = (address.toString() for address in addresses if address.isGlobal())
    return next((text for text in texts if ":" not in text), LOOPBACK)
