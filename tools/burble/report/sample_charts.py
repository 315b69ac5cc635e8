"""Profiles along the lines and wall cuts of &sample, and a wing's loading from its sections."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Columns, finite
from .chart import Axis, Chart, Curve, Pen, Station, limits_around
from .run import Run

MAX_SAMPLES = 12
STRESSES = ("uu", "vv", "ww", "uv")
# The key, the title, the axis's label, the columns, and whether it is drawn without measured data.
LINE_PLOTS = (("velocity", "velocity", "velocity", ("u", "v", "w"), True),
              ("cp", "pressure", "$C_p$", ("cp",), True),
              ("stresses", "resolved stresses", "Reynolds stress", STRESSES, True),
              ("density", "density", "density", ("density",), False),
              ("temperature", "temperature", "temperature", ("temperature",), False),
              ("mach", "Mach number", "Mach number", ("mach",), False))
WALL_PLOTS = (("cp", "pressure", "$C_p$", ("cp",), True),
              ("cp-rms", "fluctuation of the pressure", "rms of $C_p$", ("cp_rms",), False),
              ("cf", "skin friction", "$C_f$", ("cf",), True),
              ("heat", "heat flux into the wall", "heat flux", ("heat_flux",), True))
LABELS = {"x_over_c": "$x/c$", "distance": "distance", **{axis: f"${axis}$" for axis in "xyz"}}


@dataclass(frozen=True)
class Sample:
    run: Run
    name: str

    @property
    def table(self) -> Columns:
        return self.run.samples[self.name]

    def word(self, key: str) -> str:
        return self.run.case.word(f"{self.run.case.samples[self.name]}.{key}")

    @property
    def abscissa(self) -> str:
        if "x_over_c" in self.table:
            return "x_over_c"
        if "curve" in self.table:
            return "distance" if "x" in self.fixed else "x"
        return max("xyz", key=lambda axis: float(np.ptp(self.table[axis])))

    @property
    def fixed(self) -> dict[str, float]:
        """The coordinates that do not vary along it, but for a span on which nothing depends."""
        size = np.ptp(self.table["distance"])
        is_flat = self.word("span_average") == ".true." or self.run.is_2d
        return {axis: float(self.table[axis][0]) for axis in "xyz"
                if np.ptp(self.table[axis]) <= 1e-6 * size
                and not (is_flat and axis == self.run.case.span)}

    def values(self, column: str) -> Array | None:
        """The mean if there is one. None if it is absent, or zero but for round-off."""
        values = self.table.get(f"{column}_mean", self.table.get(column))
        return values if values is not None and (abs(finite(values)) > 1e-9).any() else None

    def caption(self, column: str) -> str:
        place = ", ".join(f"{axis} = {round(value, 9):.6g}" for axis, value in self.fixed.items())
        is_mean = f"{column}_mean" in self.table or column in (*STRESSES, "cp_rms")
        outside = int(np.isnan(self.table["cp"]).sum())
        return " ".join(filter(None, (
            place and f"At {place}.",
            "" if self.run.case.is_steady else
            "Over the averaging window." if is_mean else "At one instant.",
            "From an earlier job." * (self.run.status not in ("finished", "stopped")),
            "Averaged over the span." * (self.word("span_average") == ".true."),
            f"{outside} points are outside the grid or in a body." * bool(outside))))


def wall_curves(pen: Pen, sample: Sample, x: Array, values: Array) -> list[Curve]:
    """One for each unbroken wall. A section is parted at its nose."""
    table = sample.table
    count = int(table["curve"][-1])
    parts = {f"curve {n}" * (count > 1): np.flatnonzero(table["curve"] == n)
             for n in range(1, count + 1)}
    if count == 1 and "x_over_c" in table and 0 < (nose := x.argmin()) < x.size - 1:
        sides = sorted((np.arange(nose + 1), np.arange(nose, x.size)),
                       key=lambda rows: -float(table[sample.run.case.up][rows].mean()))
        parts = dict(zip(("upper", "lower"), sides))
    return [pen.curve(x[rows], values[rows], name, order)
            for order, (name, rows) in enumerate(parts.items())]


def curves_of(pen: Pen, sample: Sample, abscissa: str, columns: tuple[str, ...]) -> list[Curve]:
    x, shown = sample.table.get(abscissa, sample.table["x"]), []
    for order, column in enumerate(columns):
        if (values := sample.values(column)) is None:
            continue
        if "curve" in sample.table:
            return wall_curves(pen, sample, x, values)
        shown.append(pen.curve(x, values, column * (len(columns) > 1), order))
    return shown


def position_axis(sample: Sample) -> Axis:
    name, table = sample.abscissa, sample.table
    axis = Axis(LABELS[name], name.replace("_over_", "/"))
    if "curve" not in table:
        start, end = table[name][[0, -1]]
        slope = (end - start) / table["distance"][-1]
        axis.conversions["distance"] = lambda distance: np.array(start + slope * distance)
    return axis


def charts_of_sample(pens: list[Pen], name: str, number: int) -> list[Chart]:
    samples = {pen: Sample(pen.run, name) for pen in pens if name in pen.run.samples}
    first = next(iter(samples.values()))
    is_wall = "curve" in first.table
    charts = []
    for key, title, label, columns, is_shown in WALL_PLOTS if is_wall else LINE_PLOTS:
        curves = [curve for pen, sample in samples.items()
                  for curve in curves_of(pen, sample, first.abscissa, columns)]
        y = Axis(label, conversions={column: np.asarray for column in columns},
                 is_inverted=is_wall and key == "cp",
                 limits=limits_around([curve.y for curve in curves], 0.05, 0.002))
        # A table of x and Cp is a wall's, unless it says otherwise.
        station = Station(name, first.fixed, 0.01 * first.run.case.length,
                          must_be_named=not is_wall and key == "cp")
        charts.append(Chart(f"sample-{number}-{key}", f"{name}: {title}", position_axis(first), y,
                            curves, first.caption(columns[0]), needs_reference=not is_shown,
                            station=station))
    return charts


def loading_chart(pens: list[Pen]) -> Chart:
    curves = []
    for pen in pens:
        points = sorted((each["station"], lift.get("mean", lift["last"]))
                        for each in pen.run.summary.get("samples", {}).values()
                        if (lift := each.get("forces", {}).get("cl")))
        if len({station for station, _ in points}) > 1:
            stations, lifts = np.array(points, float).T
            curves.append(Curve(stations, lifts, pen.color, pen.run.name * (not pen.is_alone),
                                marker="o"))
    span = pens[0].run.case.span
    return Chart("sample-loading", "Lift of the sections", Axis(LABELS[span], span),
                 Axis("$c_l$, on the section's chord", "cl"), curves)


def sample_charts(pens: list[Pen]) -> list[Chart]:
    names = list({name: None for pen in pens for name, table in pen.run.samples.items()
                  if "distance_across" not in table})
    charts = [chart for number, name in enumerate(names, 1)
              for chart in charts_of_sample(pens, name, number)]
    for chart in charts:
        if chart.station and chart.station.name in names[MAX_SAMPLES:]:
            chart.needs_reference = True
    if len(names) > MAX_SAMPLES:
        charts[0].caption += (f" The first {MAX_SAMPLES} of {len(names)} samples are shown, and "
                              "any that have measured data.")
    return [*charts, loading_chart(pens)]
