"""Tables of measured data, however they were saved, and the plots that they go to."""

import gzip

import numpy as np
import pytest

from burble.errors import InputError
from burble.report.chart import Axis, Chart, Curve
from burble.report.references import Reference, overlay

POINTS = [(0, 1), (0.25, -0.5), (1, 0.125)]
CSV = "x,cp\n0,1\n0.25,-0.5\n1,0.125\n"
SAME = {
    "plain": CSV,
    "windows": ("\ufeff" + CSV.replace("\n", "\r\n")).encode(),
    "old mac": CSV.replace("\n", "\r"),
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "gzip": gzip.compress(CSV.encode()),
    "code page": ("Mesuré à 20 °C\n" + CSV).encode("cp1252"),
    "decimal commas": "x;Cp;\n0;1;\n0,25;−0,5;\n;;\n1;0,125;\n",
    "quoted": '"x","C_p"\n"0","1"\n"0,25","-0,5"\n"1","1,25E-01"',
    "title and units": "Run 12, 1988\n\nx, Pressure Coefficient\n-, -\n0, 1\n.25, -.5\n1., +.125\n",
    "words and gaps": "tap,cp,x,note\nA,1,0,nose\nB,,0.1\nC,-0.5,0.25\nD,NaN,0.5\nE,0.125,1,tail\n",
    "comments": "# Re = 3e6\n#  x   cp\n#\n 0 1 # nose\n# next\n 2.5D-1 -0.5\n\n 1 0.125\n",
    "names over a rule": "    x    cp  Top Xtr Bot Xtr\n ---- ----- ------- -------\n"
                         "0 1 1 1\n0.25 -0.5 1 1\n1 0.125 1 1\n",
    "one long rule": "x cp\n==========\n0 1\n0.25 -0.5\n1 0.125\n",
    "negated": "x -Cp\n0 -1\n0.25 0.5\n1 -0.125\n",
    "a name a line": "2\nx\ncp\n3 points of x and cp in run 7\n0 1\n0.25 -0.5\n1 0.125\n",
    "tecplot": 'TITLE="a"\nVARIABLES = "x"\n"cp"\nZONE\nI=3, F=POINT\n0,1\n0.25\n-0.5\n1 0.125',
    "tecplot block": "variables=x,cp\nzone i=3, datapacking=block\n0 0.25 1 1\n-0.5 0.125\n",
}
REFUSED = {
    "x,cp,cf\n(0.1),(0.2),0.01\n0,1,2\n": r"line 2: '\(0.1\)' in column 'x'",
    "x cp\n0 1\n(0.1) (0.2)\n1 2\n": r"line 3: '\(0.1\)'",
    "x cp\nO.1 0.2\n0 1\n": "line 2: 'O.1'",
    "x,cp\nnose,1\n0.5,1\n": "line 2: 'nose'",
    "x,cp\n0,1\n0.25,-O.5\n": "line 3: '-O.5' in column 'cp' is not a number",
    "x,cp\n0,1\nO.25,-0.5\n": "line 3: 'O.25'",
    "x,cp\n0,1\n1,2\n0,25,-0,5\n": "line 4: it has 4 values",
    "x cp cf\n0 1 2\n1 2 3\n2 3\n": "line 4: it has 2 values",
    "x;cp\n1,250;1\n": "decimals or thousands",
    "x;cp\n0,5;1.5\n": "one decimal mark",
    "variables=x,cp\n0 1\n0.25\n1 2\n": "line 4: .* do not fit 2 variables",
    "0 1\n1 2\n": "no line that names its 2 columns",
    "x (mm),cp\n0,1\n": "matches no plot: its columns are 'x \\(mm\\)', 'cp'",
    'variables=x,cp\nzone t="alpha=0"\n0 1\n': "no zone .* alpha = 10",
    "x,cp\n": "no rows",
    "PK\3\4\0\0 and more of a spreadsheet": "is not text",
}


def chart_of(x, y):
    return Chart("key", "title", Axis("", x, {"x/c": np.asarray} if x == "x" else {}), Axis("", y),
                 [Curve(np.zeros(2), np.zeros(2), "blue")])


def curves_of(path, x="x", y="cp", columns=None):
    chart = chart_of(x, y)
    overlay(Reference(path, columns).read(), [chart], [10])
    return chart.curves[1:]


def saved(tmp_path, content):
    path = tmp_path / "data"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize("name", SAME)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, name):
    (curve,) = curves_of(saved(tmp_path, SAME[name]))
    assert list(zip(curve.x, curve.y)) == POINTS


@pytest.mark.parametrize("content", REFUSED, ids=range(len(REFUSED)))
def test_a_doubtful_table_is_refused(tmp_path, content):
    with pytest.raises(InputError, match=REFUSED[content]):
        curves_of(saved(tmp_path, content))


def test_zones_at_other_angles_are_left_out(tmp_path):
    zones = "".join(f'zone, t="alpha={angle}"\n0 {angle}\n' for angle in (0, 10.03, 15))
    (curve,) = curves_of(saved(tmp_path, 'variables="x/c","c_p"\n' + zones))
    assert curve.label == "data, alpha=10.03" and curve.y == [10.03]


def test_each_column_takes_the_abscissa_before_it(tmp_path):
    upper, lower = curves_of(saved(tmp_path, "x_upper,cp_upper,x_lower,cp_lower\n1,2,3,4\n"))
    assert (upper.x, upper.y, lower.x, lower.y) == (1, 2, 3, 4)
    assert lower.label == "data, cp_lower"


@pytest.mark.parametrize("file, x, y, columns, curves, first", [
    ("tmr/naca0012/experiment/CLCD_Ladson_expdata.dat", "alpha", "cd", None, 3, (-4.04, 0.00871)),
    ("tmr/naca0012/experiment/CP_Gregory_expdata.dat", "x", "cp", None, 1, (0, -3.66423)),
    ("naca0012-pitching/alphaclcm_exp.dat", "alpha", "cm", None, 1, (5.95, 0.0168)),
    ("rae2822/RAE2822_case9_experimental.plt", "x", "cp", None, 1, (0.9937, 0.1347)),
    ("rae2822/case10_cp_experiment.dat", "x", "cp", None, 1, (0.02869, -0.69674)),
    ("rae2822/case10_minus_cp_cfl3d_and_experiment.dat", "x", "cp", ["x", "-cp"], 2,
     (1, 0.1543796)),
    ("cylinder/re3900_cp_norberg.dat", "theta", "cp", None, 1, (9.16, 0.9246)),
    ("cylinder/williamson1989/set_1.csv", "reynolds", "strouhal", None, 1, (49.1, 0.1198)),
    ("naca0021/cl_exp_data_0021.txt", "alpha", "cl", ["alpha", "cl"], 1, (0, 0.02650957)),
    ("taylor-green/spectral_Re1600_512.gdiag", "time", "dissipation", None, 1, (0, 4.687428e-4)),
    ("top-hat-decay/spectra.csv", "k", "energy", None, 3, (1, 0)),
    ("channel/chan395.means", "y+", "u", None, 1, (0, 0)),
    ("channel/chan395.reystress", "y+", "uv", None, 1, (0, 1.1206e-30)),
    ("channel/LM_Channel_2000_mean_prof.dat", "y+", "u", None, 1, (0, 0))])
def test_published_files_are_read(reference, file, x, y, columns, curves, first):
    found = curves_of(reference / file, x, y, columns)
    assert len(found) == curves and (found[0].x[0], found[0].y[0]) == pytest.approx(first)
