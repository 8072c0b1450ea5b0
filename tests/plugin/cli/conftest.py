import pytest

from tests.shapes import barge


@pytest.fixture
def barge_file(tmp_path):
    """Writes barge.stl: a box of the size given, or 100 x 20 x 10 m."""

    def write(*size):
        barge(*size).mesh.export(path := tmp_path / "barge.stl")
        return path

    return write


@pytest.fixture
def ship_file(barge_file):
    """Writes ship.toml, with barge.stl beside it."""

    def write(text, *size):
        (path := barge_file(*size).with_name("ship.toml")).write_text(text, encoding="utf-8")
        return path

    return write
