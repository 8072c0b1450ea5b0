import openpyxl

from loftsman.plugin.tables import csv_text, save_workbook


def test_text_stays_text(tmp_path):
    assert csv_text([["=1+1", -2.0, "Hold"]]) == "'=1+1,-2.0,Hold\n"
    save_workbook(tmp_path / "a.xlsx", {"A": [["=1+1"]]})
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
