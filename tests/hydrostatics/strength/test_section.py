"""The midship section against closed forms and polygons."""

import math

import numpy as np
import pytest
import shapely

from loftsman.hydrostatics import InputError
from loftsman.hydrostatics.strength import (
    MidshipSection,
    Plate,
    Stiffener,
    section_properties,
)
from tests.girders import box_girder


def test_a_box_girder():
    section = MidshipSection(box_girder(bottom=30))
    axis = (0.36 * 10 + 0.3 * 5) / 1.2
    inertia = 0.54 * (axis**2 + 0.03**2 / 12) + 0.36 * ((10 - axis) ** 2 + 0.02**2 / 12)
    inertia += 0.3 * (100 / 12 + (5 - axis) ** 2)
    result = section_properties(section)
    assert (result.section_area, result.neutral_axis, result.inertia) == pytest.approx((1.2, axis, inertia))
    assert (result.deck_modulus, result.keel_modulus) == pytest.approx(
        (inertia / (10 - axis), inertia / axis)
    )
    assert result.member_inertia.sum() == pytest.approx(inertia)


@pytest.mark.parametrize("ends", [((0, 0), (0, 6)), ((0, 6), (0, 0))])
def test_a_tube_from_one_arc(ends):
    section = MidshipSection([Plate("Shell", *ends, 20, radius=3)])
    assert section.neutral_axis == pytest.approx(3)
    assert section.inertia == pytest.approx(math.pi / 4 * (3.01**4 - 2.99**4), rel=1e-12)
    peak = max(stress.per_unit for stress in section.shear_stresses)
    assert peak * 1000 == pytest.approx(2 / section.section_area, rel=2e-4)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("step", [1, -1])
def test_a_bilge_bulges_outboard_whichever_way_it_is_given(sign, step):
    area, moment, _ = Plate("Bilge", *[(7, 0), (9, 2)][::step], 10, radius=2 * sign).integrals
    assert moment / area == pytest.approx(2 - 4 / math.pi if sign > 0 else 4 / math.pi, abs=1e-5)


def test_the_coaster_section_against_polygons(coaster):
    section = coaster.midship
    strips = [(plate.line, plate.thickness / 1000, plate.number) for plate in section.plates]
    for one in section.stiffeners:
        for foot, sides in zip(one.feet, one.sides, strict=True):
            strips += [([start, end], thickness, sides) for start, end, thickness in one.bars(foot)]
    sums = np.zeros(3)
    for line, thickness, count in strips:
        outline = shapely.LineString(line).buffer(thickness / 2, cap_style="flat", join_style="mitre")
        y, z = np.array(shapely.orient_polygons(outline).exterior.coords).T
        fan, low, high = y[:-1] * z[1:] - y[1:] * z[:-1], z[:-1], z[1:]
        sums += count * np.array(
            [fan.sum() / 2, fan @ (low + high) / 6, fan @ (low**2 + low * high + high**2) / 12]
        )
    expected = sums[0], sums[1] / sums[0], sums[2] - sums[1] ** 2 / sums[0]
    assert (section.section_area, section.neutral_axis, section.inertia) == pytest.approx(expected, rel=1e-5)


def test_stiffeners_in_rows_and_on_the_centreplane():
    tees = Stiffener("Tee", (0, 0), to=(6, 0), count=3, web=(300, 10), flange=(100, 20), towards="up")
    rolled = Stiffener("Bulb", (3, 9.9), area=25)
    result = section_properties(
        MidshipSection([*box_girder(), Plate("Girder", (0, 0), (0, 1), 10)], [tees, rolled])
    )
    assert result.number[3:] == (1, 5, 2)
    assert result.area[3:] == pytest.approx([100, 250, 50])
    assert result.z[3:] == pytest.approx([0.5, (30 * 0.15 + 20 * 0.31) / 50, 9.9])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Plate("P", (0, 0), (9, 0), 0.012), "looks like metres"),
        (lambda: Plate("P", (0, 0), (9000, 0), 12), "looks like millimetres"),
        (lambda: Plate("P", (-9, 0), (9, 0), 12), "port half"),
        (lambda: Plate("P", (1, 0), (1, 0), 12), "Check its start"),
        (lambda: Plate("P", (7, 0), (9, 2), 12, radius=1), "to join its ends"),
        (lambda: Plate("P", (7, 0), (9, 2), 12, radius=2000), "to join its ends"),
        (lambda: Plate("P", (0, 0), (9, 0), 12, steel=36), "235, 315"),
        (lambda: Stiffener("S", (1, 0), web=(100, 8)), "towards"),
        (lambda: Stiffener("S", (1, 0), web=(8, 100), towards="up"), "larger first"),
        (lambda: Stiffener("S", (1, 0), area=10, count=3), "'to'"),
        (lambda: MidshipSection([]), "needs plates"),
        (lambda: MidshipSection(box_girder()[:1]), "needs plates"),
        (lambda: MidshipSection(box_girder(), deck=12), "no higher"),
        (lambda: MidshipSection(box_girder()[::2]), "meets no other"),
        (lambda: MidshipSection([*box_girder(), Plate("Again", (9, 2), (9, 6), 15)]), "lie on each other"),
        (lambda: MidshipSection(box_girder(), [Stiffener("S", (4, 5), area=10)]), "from the nearest plate"),
        (
            lambda: MidshipSection(
                [*box_girder()[::2], Plate("A", (9, 0), (9, 4), 9), Plate("B", (9, 5), (9, 10), 9)]
            ),
            "between z = 4 and 5",
        ),
    ],
)
def test_a_section_that_is_wrong_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
