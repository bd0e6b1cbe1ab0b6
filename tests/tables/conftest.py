import pytest


@pytest.fixture
def file(tmp_path):
    """Saves a text as a table, and gives its path."""

    def save(text):
        path = tmp_path / "table.txt"
        path.write_text(text, "utf-8")
        return path

    return save
