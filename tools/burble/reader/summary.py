"""summary.json, which a job writes as it ends."""

import json
import math
from pathlib import Path
from typing import Any

from ..errors import InputError


class Summary(dict[str, Any]):
    """Empty if there is none."""

    @property
    def warnings(self) -> list[str]:
        found = self.get("warnings") or []
        return [str(text) for text in (found if isinstance(found, list) else [found])]

    @property
    def is_unconverged(self) -> bool:
        """Whether a steady run has ended without converging."""
        return self.get("status") == "finished" and self.get("converged") is False

    def number(self, key: str) -> float:
        """At a key such as forces.cd.mean, or NaN."""
        value: Any = self
        for part in key.split("."):
            value = value.get(part) if isinstance(value, dict) else None
        return float(value) if isinstance(value, (int, float)) else math.nan


def read_summary(directory: Path) -> Summary:
    """That of the last job to end. Another may have gone on since."""
    path = directory / "summary.json"
    try:
        summary = json.loads(path.read_bytes())
    except FileNotFoundError:
        return Summary()
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}") from None
    if not isinstance(summary, dict) or not {"status", "step"} <= summary.keys():
        raise InputError(f"{path} is not a summary that burble wrote")
    return Summary(summary)
