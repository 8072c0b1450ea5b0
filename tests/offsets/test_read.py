import pytest

from loftsman.offsets import InputError, read, read_hull, read_offsets
from tests.shapes import box_mesh

BARGE = "x,0,2,4\n0,3,3,3\n10,3,3,3\n20,3,3,3\n"


def test_a_table_is_named_after_its_file(tmp_path):
    (path := tmp_path / "Old barge.stl").write_text(BARGE)
    assert read_offsets(path, input_format="csv").particulars.name == "Old barge"
    assert read_hull(path.rename(tmp_path / "b.txt"), name="New").name == "New"


@pytest.mark.parametrize("text", ["3 3\n3 3\n3 3\n3 3\n3 3\n3 3\n3 3\n3 3\n", "3,3\n3,3\n"])
def test_a_bare_table_of_two_waterlines_is_not_taken_for_sections(tmp_path, text):
    (path := tmp_path / "bare.txt").write_text(text)
    stations = [20 * n / (text.count("\n") - 1) for n in range(text.count("\n"))]
    assert read_hull(path, stations=stations, waterlines=[0, 4]).mesh.volume == pytest.approx(480)


def test_input_format_overrides_the_content(tmp_path):
    (path := tmp_path / "barge.csv").write_text(BARGE)
    with pytest.raises(InputError, match=r"barge\.csv: Line 1: expected the number of sections"):
        read_hull(path, input_format="PDSTRIP")
    with pytest.raises(InputError, match="Did you mean freeship"):
        read_hull(path, input_format="freship")


def test_a_mesh_has_no_offsets(tmp_path):
    box_mesh((0, 9), (-1, 1), (0, 1)).export(path := tmp_path / "box.stl")
    with pytest.raises(InputError, match="Read it with read_hull"):
        read_offsets(path)


@pytest.mark.parametrize("suffix", ["csv", "stl", "obj", "ply", "glb", "gf", "mgf", "gdf"])
@pytest.mark.parametrize(
    "content", [b"", b" \n", bytes(range(256)) * 9, b"Dear Sir,\nno offsets today.\n"], ids=range(4)
)
def test_files_that_hold_no_hull(tmp_path, suffix, content):
    (path := tmp_path / f"hull.{suffix}").write_bytes(content)
    with pytest.raises(InputError, match=f"hull.{suffix}"):
        read_hull(path)


def test_paths_that_are_no_file(tmp_path):
    for path in (tmp_path / "missing.csv", tmp_path):
        with pytest.raises(InputError, match="Cannot read"):
            read_hull(path)
    with pytest.raises(InputError, match="Give the path"):
        read_hull(None)


@pytest.mark.parametrize("size", [read.MAX_TABLE_BYTES + 1, read.MAX_FILE_BYTES + 1])
def test_a_file_past_the_limit_is_refused_unread(tmp_path, size):
    with open(path := tmp_path / "huge.csv", "wb") as file:
        file.truncate(size)
    with pytest.raises(InputError, match=f"limit.* {size - 1:,}"):
        read_hull(path)
