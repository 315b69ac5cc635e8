"""Builds the Python package for pip, by the hooks of PEP 517 and PEP 660.

pip fetches any other backend from an index before it builds, and many clusters have no network.
This one needs only Python, and leaves nothing in the checkout. It runs in the checkout's root.
"""

import base64
import hashlib
import io
import re
import stat
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Any

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PACKAGE = Path("tools/burble")
# What burble-sweep --submit needs, by the name that a wheel gives its place.
JOB_FILES = {"scripts/burble-job": Path("tools/burble-job"),
             "data/share/burble/batch/slurm.sh": Path("tools/batch/slurm.sh"),
             "data/share/burble/batch/pbs.sh": Path("tools/batch/pbs.sh")}
WHEEL = "Wheel-Version: 1.0\nGenerator: burble\nRoot-Is-Purelib: true\nTag: py3-none-any\n"

Files = dict[str, bytes]  # by their names in an archive


def read_project() -> dict[str, Any]:
    project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
    (version,) = re.findall(r'__version__ = "(.*)"', (PACKAGE / "__init__.py").read_text("utf-8"))
    return {**project, "version": version, "stem": f"{project['name']}-{version}"}


def metadata(project: dict[str, Any]) -> bytes:
    lines = ["Metadata-Version: 2.2", f"Name: {project['name']}", f"Version: {project['version']}",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}",
             *(f"Requires-Dist: {need}" for need in project["dependencies"])]
    for extra, needs in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}",
                  *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, ""]).encode()


def package_files() -> list[Path]:
    return [*sorted(PACKAGE.rglob("*.py")), PACKAGE / "py.typed"]


def record(files: Files, own_name: str) -> bytes:
    def digest(content: bytes) -> str:
        return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")

    rows = [f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items()]
    return "".join([*rows, f"{own_name},,\n"]).encode()


def write_wheel(directory: str, modules: Files) -> str:
    project = read_project()
    info, name = f"{project['stem']}.dist-info", f"{project['stem']}-py3-none-any.whl"
    scripts = "".join(f"{command} = {start}\n" for command, start in project["scripts"].items())
    programs = {f"{project['stem']}.data/{place}": path.read_bytes()
                for place, path in JOB_FILES.items()}
    files = {**modules, **programs,
             f"{info}/METADATA": metadata(project), f"{info}/WHEEL": WHEEL.encode(),
             f"{info}/entry_points.txt": f"[console_scripts]\n{scripts}".encode(),
             f"{info}/LICENSE": Path(project["license"]["file"]).read_bytes()}
    files[f"{info}/RECORD"] = record(files, f"{info}/RECORD")
    with zipfile.ZipFile(Path(directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (stat.S_IFREG | (0o755 if path in programs else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {
        path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in package_files()})


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {"burble.pth": bytes(PACKAGE.parent.resolve()) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    project = read_project()
    name = f"{project['stem']}.tar.gz"
    paths = [Path("pyproject.toml"), Path("packaging/wheel_backend.py"),
             Path(project["license"]["file"]), *JOB_FILES.values(), *package_files()]
    files = {"PKG-INFO": metadata(project), **{str(path): path.read_bytes() for path in paths}}
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for path, content in files.items():
            entry = tarfile.TarInfo(f"{project['stem']}/{path}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return name
