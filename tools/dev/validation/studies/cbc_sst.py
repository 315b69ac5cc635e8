"""cases/isotropic/cbc.nml with SST-IDDES, and the study of phi_min by Liu et al."""

from dev.validation import decay, plots
from dev.validation.decay import Decay
from dev.validation.report import Report
from dev.validation.solver import Settings, Solver

MODEL: Settings = {"turbulence.model": "sst", "turbulence.hybrid": "iddes"}
BRANCHES = ("k-epsilon", "k-omega")
SCHEMES: dict[str, Settings] = {
    "S6WENO5": {"scheme.flux": "roe", "scheme.central_order": 6},
    "Jameson": {"scheme.flux": "jameson", "scheme.central_order": 4}}
PHIS = (0.01, 0.1, 0.3, 1)  # with no walls, Liu et al. hold phi at phi_min


def model(branch: str) -> Settings:
    return {**MODEL, "turbulence.branch": branch, **decay.PAPERS_LENGTH}


def study(solver: Solver) -> Report:
    """Decaying turbulence with each branch of SST-IDDES, and the effect of phi_min"""
    plot, panels = plots.panels(3, 2)
    judged = Decay.run(solver, 64, MODEL)
    every: dict[str, Decay] = {}
    for branch in BRANCHES:
        fine = every[f"64³, {branch}"] = Decay.run(solver, 64, model(branch))
        decay.draw(panels.pop(0), {"SST-IDDES": fine}, f"64³, {branch}", tuple(decay.MEASURED))
        for name, scheme in SCHEMES.items():
            runs = {f"φ {phi}": Decay.run(solver, 32,
                                          {**model(branch), **scheme, "scheme.dissipation": phi})
                    for phi in PHIS}
            title = f"32³, {branch}, {name}"
            decay.draw(panels.pop(0), runs, f"{title}, station 171")
            every |= {f"{title}, {label}": run for label, run in runs.items()}
    return Report(judged.figures("SST-IDDES"), plot, decay.tabulate(every))
