"""Tables for people to keep: CSV and xlsx for Excel, HTML for paper, text for the terminal."""

from hansho.exports.delimited import to_csv
from hansho.exports.files import save
from hansho.exports.pages import render_page, to_html
from hansho.exports.sheet import Cell, Marked, Report, Sheet, iso
from hansho.exports.terminal import printable, to_text
from hansho.exports.workbook import to_xlsx

__all__ = [
    "Cell",
    "Marked",
    "Report",
    "Sheet",
    "iso",
    "printable",
    "render_page",
    "save",
    "to_csv",
    "to_html",
    "to_text",
    "to_xlsx",
]
