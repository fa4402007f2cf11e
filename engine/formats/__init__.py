"""Sheets, scenario folders, results and foreign files."""
