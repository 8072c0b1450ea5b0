"""CAD models as hulls, against closed forms and OpenCASCADE's own mass properties."""

from math import pi

import cadquery as cq
import numpy as np
import pytest
from OCP.BRep import BRep_Tool
from OCP.TopLoc import TopLoc_Location
from pytest import approx

from loftsman import plugin
from loftsman.hydrostatics import Loading, hydrostatic_table
from loftsman.offsets import GeometryError, InputError, hull_from_mesh, read_hull
from loftsman.plugin import (
    bonjean_curves,
    compartment,
    cross_curves,
    equilibrium,
    gz_curve,
    hydrostatics,
    loft_offsets,
    register,
    to_hull,
)
from tests.plugin.cad.solids import box
from tests.prisms import wall_sided_gz
from tests.project import example
from tests.shapes import box_mesh


@pytest.fixture(scope="module")
def boat(examples):
    return loft_offsets(examples / "workboat.csv")


def test_every_public_name_is_a_function():
    assert all(callable(getattr(plugin, name)) for name in plugin.__all__)


def test_register_adds_and_never_overrides(monkeypatch):
    before = dict(vars(cq.Workplane))
    register()
    register()
    assert all(vars(cq.Workplane)[name] is value for name, value in before.items())
    assert box().hydrostatics(draft=5).volume == approx(10_000)
    monkeypatch.setattr(cq.Workplane, "hydrostatics", lambda self: "theirs")
    with pytest.warns(UserWarning, match="already has 'hydrostatics'"):
        register()
    assert box().hydrostatics() == "theirs"


@pytest.mark.parametrize(
    ("scale", "unit", "splines"), [(1000, "mm", False), (1, "m", True), (1 / 0.3048, "ft", False)]
)
def test_upright_cylinder(scale, unit, splines):
    spar = cq.Workplane().circle(5 * scale).extrude(120 * scale).val()
    table = hydrostatics(spar.toNURBS() if splines else spar, draft=100, unit=unit)
    assert (table.volume, table.it) == approx((pi * 25 * 100, pi * 5**4 / 4), rel=2.5e-4)


def test_lying_cylinder_and_sphere():
    table = hydrostatics(cq.Workplane("YZ", origin=(0, 0, 2000)).circle(2000).extrude(30_000), draft=[1, 2])
    assert table.volume == approx([30 * (4 * pi / 3 - 3**0.5), 60 * pi], rel=5e-4)
    assert table.it == approx(30 * np.array([12**0.5, 4]) ** 3 / 12, rel=5e-4)
    table = hydrostatics(cq.Workplane(origin=(0, 0, 3)).sphere(3), draft=3, unit="m")
    assert (table.volume, table.it) == approx((18 * pi, pi * 81 / 4), rel=5e-4)


def test_thin_column_on_a_large_pontoon():
    model = box().union(cq.Workplane(origin=(50_000, 0, 0)).circle(400).extrude(20_000))
    assert hydrostatics(model, draft=15).it == approx(pi * 0.4**4 / 4, rel=5e-4)


def test_parts_count_once_where_they_lie():
    inner = cq.Assembly(name="inner").add(box(20, 4, 4), loc=cq.Location((10_000, 0, 0)))
    model = cq.Assembly(box(20, 4, 4), loc=cq.Location((5_000, 0, 0)))
    model.add(inner, loc=cq.Location((0, 0, 0), (0, 0, 1), 0)).add(inner, name="again")
    model.add(box(20, 4, 4), loc=cq.Location((20_000, 10_000, 0), (0, 0, 1), 180))
    table = hydrostatics(model, draft=2)
    assert table.volume == approx(50 * 4 * 2)
    assert (table.lcb, table.tcb) == approx(((30 * 20 + 20 * 15) / 50, 10 * 20 / 50))


def test_catamaran_on_one_stack_and_mirrored():
    demihull = box(20, 2, 3, at=(0, 4, 0))
    table = hydrostatics(demihull.add(demihull.val().mirror("XZ")), draft=1)
    assert table.it == approx(2 * (20 * 8 / 12 + 40 * 16))
    assert not any("inverted" in warning for warning in table.warnings)


def test_never_stale():
    solid = box().val()
    assert hydrostatics(solid, draft=5).volume == approx(10_000)
    solid.move(z=1000)
    assert hydrostatics(solid, draft=5).volume == approx(8_000)
    model = cq.Assembly(box())
    assert hydrostatics(model, draft=5).volume == approx(10_000)
    model.add(box(10, at=(100, 0, 0)))
    assert hydrostatics(model, draft=5).volume == approx(11_000)
    with pytest.raises(GeometryError, match="no solid"):
        hydrostatics(box().cut(box(200, 40, 40, at=(-9, 0, -9))), draft=5)


def test_a_selection_stands_for_its_solid():
    assert hydrostatics(box().faces(">Z").workplane(), draft=5).volume == approx(10_000)


def test_the_shape_keeps_its_triangulation():
    solid = cq.Solid.makeCylinder(3000, 9000)
    to_hull(solid)
    assert all(BRep_Tool.Triangulation_s(face.wrapped, TopLoc_Location()) is None for face in solid.Faces())


def test_hollows():
    sealed = hydrostatics(box().shell(-100), draft=5)
    assert sealed.volume == approx(10_000)
    assert any("cavity" in warning for warning in sealed.warnings)
    assert any("is open" in warning for warning in to_hull(box().faces(">Z").shell(-100)).warnings)
    moonpool = hydrostatics(box().cut(box(40, 10, 10, at=(30, 0, 0))), draft=5, lpp=100)
    assert (moonpool.volume, moonpool.warnings) == (approx(8_000), ())


def test_surfaces_must_close():
    assert to_hull(
        cq.Compound.makeCompound([face.copy() for face in box().val().Faces()])
    ).mesh.volume == approx(2e4)
    undecked = cq.Shell.makeShell(box().faces("not >Z").vals())
    with pytest.raises(GeometryError, match="do not close"):
        to_hull(undecked)
    assert hydrostatics(undecked, draft=5, repair=True).volume == approx(10_000)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: hydrostatics(box(scale=1), draft=5), 'unit="m"'),
        (lambda: gz_curve(box(scale=1), Loading(10_000, (50, 0, 6))), 'unit="m"'),
        (lambda: cross_curves(box(scale=1), [10_000]), 'unit="m"'),
        (lambda: hydrostatics(box(), draft=5000), "5 for 5000 millimetres"),
        (lambda: bonjean_curves(box(), x=50_000), "millimetres"),
        (lambda: gz_curve(box(), draft=5, kg=6000), "kg cannot be 6000"),
        (lambda: hydrostatics(box(), draft=5, unit="m"), '"mm" for millimetres'),
        (lambda: hydrostatics(box(), unit="metres"), "unit must be"),
        (lambda: hydrostatics(box(), drafts=5), "no option 'drafts'"),
        (lambda: hydrostatics("ship.step"), "loft_offsets"),
        (lambda: gz_curve(box(), draft=5), "centre of gravity"),
        (lambda: gz_curve(box(), kg=5), "draft or a displacement"),
        (lambda: gz_curve(box(), Loading(1, (0, 0, 0)), kg=5), "not both"),
        (lambda: compartment(box(), "Tank", box(at=(200, 0, 0))), "'Tank' is empty"),
        (lambda: compartment(box(), "Tank", box(10, 5, 5, scale=1)), "read in mm"),
    ],
)
def test_mistakes_get_a_message(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_tiny_model_is_doubted_until_its_unit_is_given():
    assert any('unit="m"' in warning for warning in hydrostatics(box(scale=1)).warnings)
    assert not any("unit" in warning for warning in hydrostatics(box(scale=1), unit="mm").warnings)


def test_stability_of_a_barge():
    gz = wall_sided_gz(2.5 + 20 / 3 - 6, 20 / 3, 10)
    assert gz_curve(box(), draft=5, kg=6, heels=[10]).gz[0] == approx(gz)
    assert cross_curves(box(), [10_250], [10]).kn[0, 0] == approx(gz + 6 * np.sin(np.radians(10)))
    assert bonjean_curves(box(), [2], [50]).area[0, 0] == approx(40)
    assert equilibrium(box(), displacement=4100, kg=6).draft == approx(2)


def test_compartment_from_a_solid():
    well = compartment(box(), "Well", cq.Workplane(origin=(50_000, 0, -5000)).circle(5000).extrude(30_000))
    assert well.volume == approx(250 * pi, rel=2e-4)
    flooded = equilibrium(box(), draft=5, kg=6, flooded=[well])
    assert flooded.draft == approx(10_000 / (2000 - 0.95 * 25 * pi), rel=1e-5)


def test_a_lofted_solid_agrees_with_its_hull(boat):
    own = hydrostatic_table(example("workboat"), [0.8, 1.2])
    assert hydrostatics(boat, draft=[0.8, 1.2]).volume.tolist() == own.volume.tolist()
    anew = hydrostatics(boat.val(), draft=[0.8, 1.2])
    for key in ("volume", "it", "il", "waterplane_area"):
        assert getattr(anew, key) == approx(getattr(own, key), rel=5e-4)


def test_particulars_survive_edits(boat):
    tunnel = cq.Workplane("XZ").center(9000, 450).circle(120).extrude(2000, both=True)
    edited = box(3, 0.1, 0.6, at=(0.5, 0, -0.3)).union(boat.cut(tunnel))
    hull = to_hull(edited)
    assert (hull.name, hull.lpp, hull.design_draft, hull.warnings) == ("Workboat", 11.2, 0.8, ())
    below = edited.intersect(box(20, 9, 2, at=(-2, 0, -1.2))).val()
    assert hydrostatics(edited, draft=0.8).volume == approx(below.Volume(1e-6) / 1e9, rel=5e-4)


def pontoon(**options):
    return loft_offsets([0, 50, 100], [0, 5, 10], np.full((3, 3), 10), lpp=96, design_draft=5, **options)


def test_particulars_follow_a_move_and_not_a_scaling(boat):
    moved = to_hull(boat.translate((2000, 3000, 500)))
    assert (moved.perpendiculars.aft, moved.lpp, moved.design_draft) == approx((2, 11.2, 1.3))
    for changed in (
        pontoon().map(lambda solid: solid.scale(2)),
        pontoon().rotate((0, 0, 0), (0, 1, 0), 5),
    ):
        hull = to_hull(changed)
        assert (hull.particulars.lpp, hull.design_draft) == (None, None)
        assert any("may no longer hold" in warning for warning in hull.warnings)
    assert to_hull(pontoon().union(box(30, at=(100, 0, 0)))).particulars.lpp is None
    assert to_hull(boat.rotate((6000, 0, 0), (6000, 0, 1), 180)).particulars.lpp is None
    assert to_hull(pontoon().edges("|X").fillet(500)).design_draft == 5


def test_each_loft_has_its_own_particulars_and_unit(examples):
    register()
    start = cq.Workplane()
    first, second = start.loft_offsets(examples / "workboat.csv", unit="m"), pontoon(on=start)
    assert first.val().BoundingBox().xlen == approx(12, rel=1e-4)
    assert (first.to_hull().lpp, second.to_hull().lpp) == (11.2, 96)
    second.val().move(x=4000)
    assert second.to_hull().perpendiculars.aft == approx(4)


def test_a_solid_drawn_from_a_corner_or_across_is_doubted_however_it_comes(tmp_path):
    cornered = cq.Workplane().box(20_000, 6_000, 3_000, centered=False)
    cornered.export(str(tmp_path / "off.step"))
    mesh = box_mesh((0, 20), (0, 6), (0, 3))
    for hull in (to_hull(cornered), read_hull(tmp_path / "off.step"), hull_from_mesh(mesh)):
        assert "to one side of the centreplane (y = 0 to 6 m)" in hull.warnings[0]
    across = cq.Workplane().box(6_000, 20_000, 3_000, centered=(True, True, False))
    assert "longer in y than in x" in to_hull(across).warnings[0]
