"""The map: streets, vehicles, requests and routes, and the tools that work on them."""

from gui.map.view import MapView

__all__ = ["MapView"]
