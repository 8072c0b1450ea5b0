"""Reading back what was drawn or printed."""

from pypdf import PdfReader

from loftsman.plugin.drawing.items import Text


def items(figure, kind):
    return [item for item in figure.page().items if isinstance(item, kind)]


def words(sheet):
    """Every text of a sheet, with its frame and notes."""
    return " ".join(item.text for item in sheet.numbered().items if isinstance(item, Text))


def pdf_pages(path):
    """The text of each page, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def pdf_text(path):
    return " ".join(pdf_pages(path))
