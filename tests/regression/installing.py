"""What the tests that install the build share."""

import fcntl
from contextlib import contextmanager

from harness import EXECUTABLE

BUILD = EXECUTABLE.parent


@contextmanager
def installing():
    """Keeps the build's manifest, which may list a real installation.

    Installations take turns, since each writes the manifest and the man pages in the build.
    """
    manifest = BUILD / "install_manifest.txt"
    with open(BUILD / "cmake_install.cmake") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        earlier = manifest.read_bytes() if manifest.exists() else b""
        try:
            yield manifest
        finally:
            manifest.write_bytes(earlier)
