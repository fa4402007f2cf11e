"""What a shift came to, as tables that the window, a PDF and a workbook all show."""

from engine.studies.report.comparison import comparison_of
from engine.studies.report.measures import Report, report_of
from engine.studies.report.sections import headlines_of, tables_of
from engine.studies.report.statement import Statement, statement_of
from engine.studies.report.table import Table, text_of, write_tables

__all__ = [
    "Report",
    "Statement",
    "Table",
    "comparison_of",
    "headlines_of",
    "report_of",
    "statement_of",
    "tables_of",
    "text_of",
    "write_tables",
]
