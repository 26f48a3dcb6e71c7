"""Makes workbooks and zips: with openpyxl, as a script would, and from XML by hand, as other programs do."""

import csv
import io
import re
import zipfile
from datetime import datetime

import openpyxl

SCHEMAS = {
    "transitional": (
        "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    ),
    "strict": (
        "http://purl.oclc.org/ooxml/spreadsheetml/main",
        "http://purl.oclc.org/ooxml/officeDocument/relationships",
    ),
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


def typed(cell):
    """What a spreadsheet makes of a cell of text."""
    if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell):
        return float(cell)
    return datetime.fromisoformat(cell) if re.fullmatch(r"\d{4}-\d\d-\d\d([ T][\d:]+)?", cell) else cell or None


def rows_of(text):
    lines = text.splitlines()
    return [list(map(typed, row)) for row in csv.reader(lines, delimiter="\t" if "\t" in text else ",")]


def workbook(sheets, hidden=(), formats=None, corner=(1, 1), **properties):
    """`formats` are number formats by range, such as "A2:A9". `properties` are openpyxl's, such as `epoch`."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, value in properties.items():
        setattr(book, name, value)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for i, row in enumerate(rows, corner[0]):
            for j, value in enumerate(row, corner[1]):
                sheet.cell(i, j, value)
        for cells, code in (formats or {}).items():
            for cell in (cell for row in sheet[cells] for cell in row):
                cell.number_format = code
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def parts(rows, strings="", styles="", settings="", prolog="", prefix="", schema="transitional"):
    """The files of a workbook of one sheet. Each argument is the XML within its part."""
    main, relations = SCHEMAS[schema]

    def part(root, inner):
        xml = f'<{root} xmlns{prefix and ":"}{prefix}="{main}" xmlns:r="{relations}">{inner}</{root}>'
        return re.sub(r"<(/?)", rf"<\1{prefix}:", xml) if prefix else xml

    def links(**targets):
        each = (f'<Relationship Id="{kind}" Type="{relations}/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    sheets = '<sheets><sheet name="Data" sheetId="1" r:id="worksheet"/></sheets>'
    return {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(worksheet="/xl/data.xml", sharedStrings="t.xml", styles="../xl/s.xml"),
        "xl/workbook.xml": part("workbook", settings + sheets),
        "xl/data.xml": prolog + part("worksheet", f"<sheetData>{rows}</sheetData>"),
        "xl/t.xml": part("sst", strings),
        "xl/s.xml": part("styleSheet", styles),
    }


def by_hand(rows, **others):
    return zipped(parts(rows, **others))
