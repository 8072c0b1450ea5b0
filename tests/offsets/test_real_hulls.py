"""Real files, as their authors saved them, against published figures and independent integrations."""

import pytest
import trimesh

from loftsman.hydrostatics import hydrostatic_table
from loftsman.offsets import GeometryError, read_hull
from tests.meshes import part_below
from tests.real_hulls import HULLS, real_file, real_hull


@pytest.mark.parametrize("name", HULLS)
def test_each_file_gives_its_figures(name):
    hull, known = real_hull(name), HULLS[name]
    below, table = part_below(hull, known.draft), hydrostatic_table(hull, known.draft)
    assert hull.mesh.is_watertight
    assert [below.volume, table.volume] == pytest.approx([known.volume] * 2, rel=known.tolerance)
    if known.lcb:
        error = known.lcb_within * known.lcb if known.lcb_within else known.tolerance * hull.lpp / 2
        assert [below.center_mass[0], table.lcb] == pytest.approx([known.lcb] * 2, abs=error)
    if known.kb:
        assert below.center_mass[2] == pytest.approx(known.kb, abs=known.tolerance * known.draft)
    if known.awp:
        assert hull.waterplane(known.draft).area == pytest.approx(known.awp, rel=known.tolerance)


def test_a_sound_mesh_is_not_touched():
    path = real_file("dtmb5415.stl")
    hull = read_hull(path, lpp=142)
    assert hull.warnings == ()
    assert (hull.mesh.triangles == trimesh.load(path, process=False).triangles).all()
    assert part_below(hull, 6.15).center_mass[::2] == pytest.approx([70.2823, 3.66296], abs=5e-5)


def test_the_skegs_are_two_bodies():
    assert real_hull("twin-skegs.gf").mesh.body_count == 2


def test_a_cracked_mesh_is_refused_without_repair():
    with pytest.raises(GeometryError, match=r"open along .* x = .* winding is mixed.*--repair"):
        read_hull(real_file("kvlcc2-lq.stl"))
