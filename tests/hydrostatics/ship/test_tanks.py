import numpy as np
import pytest
import trimesh

from loftsman.hydrostatics import Compartment, InputError
from loftsman.hydrostatics.ship import (
    capacity_table,
    sounding_table,
)
from tests.shapes import as_hull, barge

HULL = barge(design_draft=5)


def test_sounding_table_of_a_box():
    tank = Compartment.within(HULL, "Box", x=(35, 65), y=(-8, 4), z=(1, 4), capacity_factor=0.98)
    table = sounding_table(tank, [1, 2.5, 3, 7])
    assert table.sounding.tolist() == [1, 2.5, 3]
    assert table.volume == pytest.approx(0.98 * 360 * table.sounding)
    assert np.c_[table.lcg, table.tcg, table.vcg] == pytest.approx(
        np.c_[[50] * 3, [-2] * 3, [1.5, 2.25, 2.5]]
    )
    assert table.free_surface_inertia == pytest.approx([0.98 * 30 * 12**3 / 12] * 2 + [0])
    with pytest.raises(InputError, match="cannot be -1"):
        sounding_table(tank, [-1])


def test_tables_of_a_wedge_cut_by_the_shell():
    corners = [(x, y, z) for x in (0, 40) for y, z in ((0, 0), (-5, 5), (5, 5))]
    tank = Compartment.within(as_hull(trimesh.convex.convex_hull(corners)), "V", x=(10, 20), y=(0, 9))
    table = sounding_table(tank)
    depth = table.sounding
    assert depth[-1] == 5
    assert table.volume == pytest.approx(10 * depth**2 / 2)
    assert np.c_[table.tcg, table.vcg] == pytest.approx(np.c_[depth / 3, 2 * depth / 3])
    assert table.free_surface_inertia[:-1] == pytest.approx(10 * depth[:-1] ** 3 / 12)
    full = capacity_table([tank])
    assert (full.capacity[0], full.largest_inertia[0]) == pytest.approx((125, 10 * 125 / 12))
