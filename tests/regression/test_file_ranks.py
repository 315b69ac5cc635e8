"""Files are whole on any number of ranks and under any path, and their cost follows the cells."""

import gzip
import re

import numpy as np
import pytest

from dev.bench.blocks import write_case
from harness import preloading, read_cgns
from small_cases import CYLINDER

# A uniform stream, so that every value is known.
STREAM = """
&flow mach = 0.5, viscosity = 'none' /
&grid kind = 'box', size = 1, 1, 1 /
&time method = 'explicit', dt = 1e-4, steps = 1 /
&output solution_every = 1 /
"""


@pytest.mark.parametrize("nodes, ranks", [((9, 9, 5), 1), ((9, 9, 5), 2), ((9, 9, 5), 3),
                                          ((41, 37, 33), 3)])
def test_no_value_is_lost_in_small_arrays_or_across_stripes(burble, nodes, ranks):
    run = burble.run(STREAM, ranks=ranks, settings={"grid.nodes": ",".join(map(str, nodes))})
    points = np.meshgrid(*(np.linspace(0, 1, count) for count in nodes), indexing="ij")
    for name in "snapshot_000001.cgns", "solution.cgns", "checkpoint.cgns":
        arrays = run.arrays(name)
        for field, value in {"Density": 1, "VelocityX": 1, "Pressure": 1 / (1.4 * 0.25)}.items():
            assert np.allclose(arrays[field], value, rtol=1e-12), (name, field)
        for axis, expected in zip("XYZ", points):
            assert np.allclose(arrays[f"Coordinate{axis}"], expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize("output", ["run_10:30", "ufs:run", "/".join(["a long name " * 16] * 3)])
def test_any_path_takes_a_run_and_gives_it_back(burble, output):
    for step in 1, 2:
        run = burble.run(CYLINDER, "--resume", "--output", output, ranks=2,
                         settings={"time.steps": step}, env={"OMPI_MCA_io": "^ompio"})
    assert list(run.history["step"]) == [1, 2] and run.arrays()["Density"].min() > 0


@pytest.mark.parametrize("form", ["text", "gzip", "utf-16", "cgns", "gzipped cgns"])
def test_every_rank_gets_the_grid_that_one_of_them_read(burble, form):
    case, grid = burble.directory / "blocks.nml", burble.directory / "blocks.xy"
    write_case(case, side=3)
    written = burble.grid(case).directory / "grid.cgns"
    data = written.read_bytes() if "cgns" in form else grid.read_text().encode(
        "utf-16" if form == "utf-16" else "ascii")
    grid.write_bytes(gzip.compress(data) if "gzip" in form else data)
    zones = burble.run(case, ranks=3, settings={"time.steps": 1}).zones()
    assert len(zones) == 9
    for name, arrays in read_cgns(written).items():
        assert all(np.array_equal(zones[name][axis], values) for axis, values in arrays.items())


def count_calls(burble, side):
    """For each rank, its collective calls, reads and writes in a run that reads a CGNS grid."""
    case = burble.directory / f"side_{side}.nml"
    write_case(case, side, cells=48 // side)
    grid = burble.grid(case).directory / "grid.cgns"
    run = burble.run(case, ranks=3, prefix=preloading("call_counts"),
                     settings={"grid.file": grid, "time.steps": 0})
    lines = sorted(re.findall(r"\[rank .*]", run.stderr))
    return np.array([re.findall(r"\d+", line)[1:] for line in lines], dtype=int).T


def test_more_blocks_take_no_more_collective_calls_and_one_rank_reads_the_tree(burble):
    few, _, _ = count_calls(burble, side=3)
    collectives, reads, writes = count_calls(burble, side=12)
    assert 0 < collectives.max() <= few.max()
    megabytes = sum(path.stat().st_size for path in burble.directory.glob("side_12.out/*")) / 2**20
    assert 0 < writes.sum() < 15 + megabytes
    assert 0 < reads[1:].max() < reads[0] / 2


def test_a_huge_gzipped_grid_is_refused_within_a_gigabyte(burble):
    with open(burble.directory / "big.gz", "wb") as file:
        file.write(gzip.compress(b"0.5 0.5\n" * 250_000) * 5000)  # of 10 GB
    result = burble.check("&flow mach = 0.2, reynolds = 100 / &grid file = 'big.gz' /", status=2,
                          prefix=["prlimit", f"--as={10 ** 9}"])
    assert "big.gz: the file unpacks to more than 500 MB, at over 100 times" in result.stderr
