"""Taking in a sheet of requests or vehicles, by way of a preview."""

from gui.sheets.ways import choose_sheet

__all__ = ["choose_sheet"]
