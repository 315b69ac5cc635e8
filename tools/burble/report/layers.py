"""What the pictures of a run show: the quantities that apply to it, and their colour scales."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, finite
from . import derived
from .fields import fullest_slice, newest_slice
from .run import Run
from .slices import Plane, Slice
from .views import View, is_immersed


@dataclass(frozen=True)
class Layer:
    key: str
    title: str
    colors: str  # matplotlib's name
    field: Slice
    values: Callable[[Plane], Array]
    scale: str = "range"  # or "signed", "positive" or "unit"
    remark: str = ""
    outlined: float | None = None  # a value that gets a white line


def pressure_layer(run: Run, field: Slice) -> Layer:
    return Layer("pressure", "Pressure coefficient", "Spectral_r", field,
                 lambda plane: 2 * (plane.cells["Pressure"] - run.case.pressure))


def turbulence_layers(run: Run, field: Slice) -> list[Layer]:
    layers = []
    if field.has("TurbulentSANuTilde") or field.has("TurbulentDissipationRate"):
        is_exact = field.has("ViscosityEddyRatio") or field.has("TurbulentSANuTilde")
        layers.append(Layer(
            "eddy-viscosity", "Eddy viscosity over the laminar", "magma_r", field,
            lambda plane: derived.eddy_viscosity_ratio(plane, field, run.case), "positive",
            "" if is_exact else "From k and ω, with the limiter judged within the slice."))
    hybrid = newest_slice(run, "LesShare") if run.case.is_hybrid else None
    if hybrid and any((plane.cells["LesShare"] < 0.99).any() for plane in hybrid.planes):
        layers.append(Layer("les", "RANS and LES regions", "regions", hybrid,
                            lambda plane: plane.cells["LesShare"], "unit",
                            "The share by which the model shortens its RANS length; blue is RANS."))
    if run.case.word("scheme.adaptive") == ".true." and (blended := newest_slice(run, "Phi")):
        layers.append(Layer("phi", "Share of the upwind dissipation, φ", "cividis", blended,
                            lambda plane: plane.cells["Phi"], "unit"))
    return layers


def layers_of(run: Run) -> list[Layer]:
    """The most telling first."""
    field, case = newest_slice(run), run.case
    if not field:
        return []
    mach = Layer("mach", "Mach number", "viridis", field, lambda plane: derived.mach(plane, case))
    if run.status == "diverged":
        return [mach, pressure_layer(run, field), *turbulence_layers(run, field)[:1]]
    speeds = np.concatenate([mach.values(plane).ravel() for plane in field.planes])
    if speeds.min() < 1 < speeds.max():
        mach = replace(mach, remark="The white line is sonic.", outlined=1)
    vorticity = Layer("vorticity", "Spanwise vorticity", "RdBu_r", field, derived.vorticity,
                      "signed", "Red turns anticlockwise.")
    if case.word("initial.kind") == "riemann":
        layers = [mach]
    elif not case.is_steady:
        layers = [vorticity, mach]
    else:
        layers = [mach, *[vorticity] * case.is_viscous]
        layers += [pressure_layer(run, field)] * (is_immersed(field) or not case.is_viscous)
    layers += turbulence_layers(run, field)
    if (means := fullest_slice(run)) and means.has("MeanU") and run.is_body and not case.is_moving:
        layers.append(Layer("mean-velocity", "Mean velocity along the stream", "viridis", means,
                            lambda plane: derived.mean_along_stream(plane, run.alpha),
                            remark="The white line bounds reverse flow.", outlined=0))
    return layers


def range_in_view(layer: Layer, view: View, left_out: float = 0.0002) -> tuple[float, float]:
    """Leaves out the extremes of a small part of the area, such as a wall's vorticity."""
    if layer.scale == "unit":
        return 0, 1
    values, areas = [], []
    for plane in layer.field.planes:
        corners, own = plane.corners, layer.values(plane)
        seen = view.holds(plane.centers) & np.isfinite(own)
        diagonals = (corners[2] - corners[0]).conj() * (corners[3] - corners[1])
        values.append(abs(own[seen]) if layer.scale == "signed" else own[seen])
        areas.append(abs(diagonals.imag)[seen])
    ordered = np.concatenate(values)
    if not finite(ordered).size:
        return 0, 1
    order = np.argsort(ordered)
    shares = np.cumsum(np.concatenate(areas)[order])
    left_out = 0.02 if layer.scale == "signed" else left_out
    low, high = np.interp([left_out, 1 - left_out], shares / shares[-1], ordered[order])
    return {"signed": -high, "positive": 0}.get(layer.scale, low), high
