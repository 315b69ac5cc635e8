"""The recipe for Spack 1.0 and later. docs/install.md has the commands."""

from pathlib import Path
from typing import List  # Spack itself may run on Python 3.6

from spack.package import EnvironmentModifications, depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Burble(CMakePackage):
    """Detached-eddy simulation of compressible flow on structured grids."""

    git = Path(__file__).resolve().parents[6].as_uri()  # the checkout that holds this file

    license("BSD-3-Clause")

    version("main", branch="main")

    variant("python", default=True, description="Python and its modules, for reports and sweeps")

    depends_on("c", type="build")
    depends_on("cmake@3.18:", type="build")
    depends_on("mpi", type=("build", "link", "run"))
    depends_on("hdf5@1.10:+mpi")
    depends_on("cgns@3.4:+hdf5")
    depends_on("cjson")
    depends_on("fftw@3: precision=double")
    depends_on("zlib-api")
    depends_on("python@3.10:", type=("build", "run"), when="+python")
    depends_on("py-h5py@3.5:", type="run", when="+python")
    depends_on("py-matplotlib", type="run", when="+python")
    depends_on("py-numpy", type="run", when="+python")
    depends_on("py-pandas", type="run", when="+python")
    depends_on("py-scipy", type="run", when="+python")
    depends_on("py-xarray", type="run", when="+python")

    build_targets = ["burble"]

    def cmake_args(self) -> List[str]:
        spec = self.spec
        arguments = [
            self.define("BURBLE_ARCH", ""),  # Spack's compiler wrapper names the target
            self.define("CMAKE_SKIP_INSTALL_ALL_DEPENDENCY", True),  # the tests are not built
            self.define("MPI_C_COMPILER", spec["mpi"].mpicc),
            self.define("HDF5_ROOT", spec["hdf5"].prefix),
            self.define("CGNS_ROOT", spec["cgns"].prefix),
            self.define("cJSON_ROOT", spec["cjson"].prefix),
            self.define("FFTW_ROOT", spec["fftw"].prefix),
            self.define("ZLIB_ROOT", spec["zlib-api"].prefix),
        ]
        if spec.satisfies("+python"):
            arguments.append(self.define("BURBLE_PYTHON", spec["python"].command.path))
        return arguments

    def setup_run_environment(self, env: EnvironmentModifications) -> None:
        if self.spec.satisfies("+python"):
            env.set("BURBLE_PYTHON", self.spec["python"].command.path)
            env.prepend_path("PYTHONPATH", self.prefix.share.burble.python)
