"""Rows of cells, written as each kind of file."""

import csv
import io
import json
import zipfile
from datetime import date, datetime
from html import escape

import openpyxl
import xlwt


def delimited(rows, separator=",", ending="\r\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    return text.getvalue()


def json_array(rows):
    return json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]], indent=1)


def json_lines(rows):
    return "\n".join(json.dumps(item, ensure_ascii=False) for item in json.loads(json_array(rows)))


def html(rows):
    cells = ("".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<html><table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table></html>"


def xlsx(sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    return _saved(book)


def xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.write(down, across, cell, *[dated] * isinstance(cell, date))
    return _saved(book)


def ods(sheets):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind, text = 'string"', f"<text:p>{escape(str(value))}</text:p>"
        if isinstance(value, date | datetime):
            kind = f'date" office:date-value="{value.isoformat()}"'
        elif isinstance(value, int | float):
            kind = f'float" office:value="{value}"'
        return f'<table:table-cell office:value-type="{kind}>{text}</table:table-cell>'

    def table(name, rows):
        cells = ("".join(map(cell, row or [None])) for row in rows)
        body = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
        return f'<table:table table:name="{name}">{body}</table:table>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f"{''.join(table(*sheet) for sheet in sheets.items())}"
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
