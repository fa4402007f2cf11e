"""The panels around the map. To add one, subclass `Panel` and give it a line in `PANELS`."""

from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from engine.shift.views.language import tr

if TYPE_CHECKING:
    from gui.panels.panel import Panel


class PanelEntry(NamedTuple):
    #: Its module in this package, and its name in saved layouts.
    id: str
    class_name: str
    title: str
    #: Panels on one side share it as tabs.
    side: Literal["left", "right", "bottom"]
    keys: str = ""

    def load(self) -> type["Panel"]:
        """Imported only now, so that plots do not hold up the first window."""
        return getattr(import_module(f"{__name__}.{self.id}"), self.class_name)


PANELS = (
    PanelEntry("inbox", "InboxPanel", tr("Inbox"), "left", "Ctrl+1"),
    PanelEntry("details", "DetailsPanel", tr("Details"), "right", "Ctrl+2"),
    PanelEntry("timeline", "TimelinePanel", tr("Timeline"), "bottom", "Ctrl+3"),
    PanelEntry("requests", "RequestsPanel", tr("Requests"), "bottom", "Ctrl+4"),
    PanelEntry("vehicles", "VehiclesPanel", tr("Vehicles"), "bottom", "Ctrl+5"),
    PanelEntry("figures", "FiguresPanel", tr("Figures"), "bottom", "Ctrl+6"),
    PanelEntry("journal", "JournalPanel", tr("Journal"), "bottom", "Ctrl+7"),
    PanelEntry("policy", "PolicyPanel", tr("Policy"), "right", "Ctrl+8"),
    PanelEntry("booking", "BookingPanel", tr("Call"), "right"),
    PanelEntry("story", "StoryPanel", tr("Story"), "right", "Ctrl+9"),
)
