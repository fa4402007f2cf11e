"""The one reader of request and vehicle tables, for the window, `read` and scenario folders."""

from engine.formats.sheets.context import Context
from engine.formats.sheets.fields import Subject
from engine.formats.sheets.findings import Problem, Question
from engine.formats.sheets.reading import Reading
from engine.formats.sheets.sheet import Sheet

__all__ = ["Context", "Problem", "Question", "Reading", "Sheet", "Subject"]
