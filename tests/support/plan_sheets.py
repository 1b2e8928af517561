"""A plan's sheets as rows of text, read without the cost of a file."""

from pathlib import Path

from hansho.criteria.loading.loader import build_plan
from hansho.criteria.workbook.address import CellAddress
from hansho.criteria.workbook.grid import GridCell, tidy
from hansho.criteria.workbook.reading import read_sheets

FILE = Path("plan.xlsx")


def rows_of(tables):
    return {
        table.sheet.name: [
            [each.heading for each in table.columns],
            *([row.get(each, "") for each in table.columns] for row in table.rows),
        ]
        for table in tables
    }


def book_of(sheets):
    def grid(name, rows):
        lines = {
            row: {
                column: GridCell(CellAddress(name, row, column), tidy(text), text)
                for column, text in enumerate(texts, 1)
                if text
            }
            for row, texts in enumerate(rows, 1)
        }
        return {row: cells for row, cells in lines.items() if cells}

    return read_sheets({name: grid(name, rows) for name, rows in sheets.items()}, FILE)


def plan_of(book):
    return book.plan(lambda tree: build_plan(tree, FILE))


def essence(plan):
    """All that a plan holds, with each condition as its meaning."""

    def clause(each):
        return each.id, each.level, each.label, each.cause, each.extent, each.when.meaning()

    def part(value):
        if hasattr(value, "clauses"):
            own = {
                key: each
                for key, each in vars(value).items()
                if key not in ("line", "inputs", "signs", "gauges_read")
            }
            lift = clause(value.lift) if hasattr(value, "lift") else None
            return own | {"clauses": {clause(each) for each in value.clauses}, "lift": lift}
        if isinstance(value, dict):
            return [(key, part(each)) for key, each in value.items()]
        return [part(each) for each in value] if isinstance(value, tuple) else value

    return {
        key: part(getattr(plan, key)) for key in plan.__dataclass_fields__ if key not in ("path", "version")
    }
