import pickle
from dataclasses import replace

import pytest

from loftsman.hydrostatics import hydrostatic_table
from loftsman.hydrostatics.strength import rule_loads
from loftsman.offsets import GeometryError, InputError, read_hull
from tests.shapes import barge


@pytest.fixture
def lofted(tmp_path):
    (path := tmp_path / "barge.csv").write_text("x,0,2,4\n0,3,3,3\n10,3,3,3\n20,3,3,3\n")
    return read_hull(path)


def test_a_mesh_put_in_by_replace_is_checked_afresh(lofted):
    for spoilt in ({"vertices": lofted.vertices * (1, -1, 1)}, {"faces": lofted.faces[1:]}):
        with pytest.raises(GeometryError, match="open or face inwards"):
            hydrostatic_table(replace(lofted, **spoilt), 2)


def test_a_stretched_copy_leaves_the_loft_behind(lofted):
    wider = replace(lofted, vertices=lofted.vertices * (1, 1.5, 1))
    assert wider.surface is None and wider.offsets is None
    assert hydrostatic_table(wider, 2).volume == pytest.approx(20 * 9 * 2)


def test_a_renamed_or_pickled_hull_keeps_its_loft(lofted):
    renamed = replace(lofted, particulars=replace(lofted.particulars, name="Other"))
    for copy in (renamed, pickle.loads(pickle.dumps(renamed))):
        assert copy.surface is not None and copy.offsets is not None
        assert not copy.vertices.flags.writeable


def test_a_design_draft_outside_the_hull_is_named_and_gives_no_rule_load():
    hull = barge(design_draft=16.4)
    assert "The design draft, 16.4 m, is outside the hull" in hydrostatic_table(hull, 5).warnings[0]
    with pytest.raises(InputError, match="no higher than her top"):
        rule_loads(hull)
    assert not barge(design_draft=10).warnings
