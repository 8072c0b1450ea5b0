"""Lists of weights in text files and workbooks."""

import openpyxl
import pytest

from loftsman.hydrostatics import InputError
from loftsman.hydrostatics.ship import read_weights

LIST = "name,mass,lcg,tcg,vcg\nSteel,1250.5,48,0,5.5\nCargo,300,60.25,-1,4\n"


@pytest.mark.parametrize(
    "text",
    [
        LIST,
        "Weights\n\nItem;Weight (t);LCG [m];TCG [m];KG [m]\nSteel;1250,5;48;;5,5\nCargo;300;60,25;-1;4\n",
        "No.,Description,Mass (kg),VCG (mm),LCG,TCG,Moment\n1,Steel,1250500,5500,48,0,9\n"
        "2,Cargo,300000,4000,60.25,-1,9\n",
        "name,mass,x,y,z\n,kg,m,m,m\nHull\nSteel,1250500,48,0,5.5\nCargo,300000,60.25,-1,4\n"
        "Total,1550500,50.4,0,5.2\n",
        LIST.replace("1250.5", '"1,250.5"') + "Deadweight,1550.5,50.4,0,5.2\n",
    ],
)
def test_weight_lists_as_people_keep_them(tmp_path, text):
    (tmp_path / "w.csv").write_text(text)
    found = [(item.name, pytest.approx((item.mass, *item.at))) for item in read_weights(tmp_path / "w.csv")]
    assert found == [("Steel", (1250.5, 48, 0, 5.5)), ("Cargo", (300, 60.25, -1, 4))]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("300", "3oo", "cell B3.*not a number"),
        ("300", "", "cell B3.*empty"),
        ("1250.5", '"1,250"', "cell B2.*thousands"),
        ("vcg", "height", "no heading 'vcg'"),
        ("tcg", "tgc", "no heading 'tcg'"),
        ("mass", "mass (kN)", "units are t, kg"),
        ("tcg", "FSM", "slack tanks"),
        ("Cargo", "Total", "not the sum"),
    ],
)
def test_doubtful_weight_lists_are_refused(tmp_path, old, new, said):
    (tmp_path / "w.csv").write_text(LIST.replace(old, new))
    with pytest.raises(InputError, match=rf"w\.csv.*{said}"):
        read_weights(tmp_path / "w.csv")


def test_feet_inches_and_eighths_need_a_column_of_feet(tmp_path):
    (path := tmp_path / "w.csv").write_text(LIST.replace("5.5", "5.5.4"))
    with pytest.raises(InputError, match=r"cell E2.* holds '5\.5\.4', which is not a number"):
        read_weights(path)
    path.write_text(LIST.replace("5.5", "5-5-4").replace("vcg", "vcg (ft)"))
    assert read_weights(path)[0].at[2] == pytest.approx(65.5 * 0.0254)


def test_weights_from_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for title, mass in (("Out", 10), ("Home", 20)):
        sheet = book.create_sheet(title)
        sheet.append(["Name", "Mass", "LCG", "TCG", "VCG", "Aft", "Fore", "Hung from", "Lightship"])
        sheet.append(["Boat", mass, 5, 1, 3, 2, 8, 12, "yes"])
    book.save(tmp_path / "w.xlsx")
    (boat,) = read_weights(tmp_path / "w.xlsx", worksheet="Home")
    assert (boat.mass, boat.acts_at, boat.x, boat.lightship) == (20, (5, 1, 12), (2, 8), True)
    with pytest.raises(InputError, match="several of its sheets"):
        read_weights(tmp_path / "w.xlsx")
