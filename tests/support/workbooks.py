"""Workbooks put together from XML, as other programs than openpyxl write them."""

import io
import zipfile

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def links(**targets):
    items = (
        f'<Relationship Id="{kind}" Type="{KINDS}/{kind}" Target="{to}"/>' for kind, to in targets.items()
    )
    return f"<Relationships>{''.join(items)}</Relationships>"


def workbook(rows, *, before="", after="", settings="", texts="", styles="", method=zipfile.ZIP_DEFLATED):
    """The bytes of a workbook with one sheet, S."""
    parts = {
        "_rels/.rels": links(officeDocument="xl/book.xml"),
        "xl/_rels/book.xml.rels": links(worksheet="/one.xml", sharedStrings="t.xml", styles="../xl/s.xml"),
        "xl/book.xml": f'<workbook {MAIN} xmlns:r="{KINDS}"><sheets><sheet name="S" r:id="worksheet"/>'
        f'<sheet name="A chart" r:id="chartsheet"/></sheets>{settings}</workbook>',
        "xl/t.xml": f"<sst {MAIN}>{texts}</sst>",
        "xl/s.xml": f"<styleSheet {MAIN}>{styles}</styleSheet>",
        "one.xml": f"{before}<worksheet {MAIN}><sheetData>{rows}</sheetData>{after}</worksheet>",
    }
    with zipfile.ZipFile(packed := io.BytesIO(), "w", method) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return packed.getvalue()
