import openpyxl
import pytest


@pytest.fixture
def file(tmp_path):
    """Saves a text as a table, and gives its path."""

    def save(text):
        path = tmp_path / "table.txt"
        path.write_text(text, "utf-8")
        return path

    return save


@pytest.fixture
def book(tmp_path):
    """Saves rows as a workbook, with a number format for each address, and gives its path."""

    def save(*rows, **formats):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for address, number_format in formats.items():
            book.active[address].number_format = number_format
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return save
