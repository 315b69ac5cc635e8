"""The source keeps the layers of docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FROM_THE_TOP = "app io monitor march flow mesh grid case parallel physics base".split()


def includes():
    """Each source file's folder, its path, and the folders of the headers that it includes."""
    for tree in (ROOT / "src", ROOT / "include" / "burble"):
        for path in sorted(tree.glob("*/**/*.[ch]")):
            used = re.findall(r'^#include "burble/(\w+)/', path.read_text(), re.MULTILINE)
            yield path.relative_to(tree).parts[0], path.relative_to(ROOT), set(used)


def test_a_folder_includes_only_folders_below_it():
    files = list(includes())
    assert {folder for folder, _, _ in files} == set(FROM_THE_TOP)
    upward = [
        f"{path} includes {other}/"
        for folder, path, used in files
        for other in used
        if FROM_THE_TOP.index(other) < FROM_THE_TOP.index(folder)
    ]
    assert not upward
