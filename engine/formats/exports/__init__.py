"""A shift for other programs. The suffix of the file's name chooses the format."""

from engine.formats.exports.routes import write_routes
from engine.formats.exports.sheets import write_outcomes, write_plan

__all__ = ["write_outcomes", "write_plan", "write_routes"]
