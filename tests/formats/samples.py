"""Small scenario folders and sheets, written for a test."""

import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from engine.formats.sheets import Context, Sheet

PLANE = '[travel]\nkind = "plane"\n'
ONE_VAN = "id,start_x,start_y\nvan,0,0\n"
PLACES = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon"
TRIP = "50.77,6.08,50.78,6.09"


def folder_with(folder, toml=PLANE, vehicles=ONE_VAN, **tables):
    folder.mkdir(exist_ok=True)
    (folder / "scenario.toml").write_text(toml, encoding="utf-8")
    for name, text in {"vehicles": vehicles, **tables}.items():
        if text is not None:
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def trips(header, *rows):
    """A sheet of like trips, with the given further columns."""
    lines = [f"r{number},{TRIP},{row}" for number, row in enumerate(rows, start=1)]
    return Sheet.pasted("\n".join([f"id,{PLACES},{header}", *lines]))


def understood(sheet, **context):
    """The good rows as dictionaries, as `fleetdesk read` prints them."""
    header, *rows = sheet.read(Context(**context)).table()
    return [dict(zip(header, row, strict=True)) for row in rows]


def problems(sheet, **context):
    return [str(problem) for problem in sheet.read(Context(**context)).problems]


def write_xlsx(path, **pages):
    options = {"default_date_format": "dd/mm/yyyy hh:mm", "strings_to_formulas": False}
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in pages.items():
            page = book.add_worksheet(name)
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)


def write_xls(path, **pages):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm")
    for name, rows in pages.items():
        page = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                page.write(number, column, cell, *([dated] if isinstance(cell, datetime) else []))
    book.save(path)


def write_ods(path, **pages):
    def cell(value):
        if isinstance(value, datetime):
            kind = f'office:value-type="date" office:date-value="{value.isoformat()}"'
        elif isinstance(value, str):
            kind = 'office:value-type="string"' if value else ""
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    def table(name, rows):
        lines = (f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        return f'<table:table table:name="{name}">{"".join(lines)}</table:table>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:spreadsheet>{''.join(map(table, pages, pages.values()))}</office:spreadsheet>"
    content = f"<office:document-content {spaces}><office:body>{body}</office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content + "</office:document-content>")
