"""Where the build reads and writes."""

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
INSTALLER = CHECKOUT / "installer"
#: Everything on the way, which may be deleted at any time.
WORK = CHECKOUT / "build" / "app"
DIST = CHECKOUT / "dist"
ICON = CHECKOUT / "resources" / "icons" / "fleetdesk.svg"
#: The kernels as compiled for any processor, laid out as a user's cache is.
CACHE = WORK / "cache"
NOTICES = WORK / "notices"
