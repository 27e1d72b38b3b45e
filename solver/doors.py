"""Doors that open on demand, for the parts whose libraries take longer to load than `ovenplan --help` may."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

INDENTED_IMPORT = re.compile(r"^ +from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


def on_demand(door_file: str) -> Callable[[str], Any]:
    """A module's `__getattr__`. It imports on first use what the door lists under `if TYPE_CHECKING`."""
    source = Path(door_file).read_text(encoding="utf-8")
    homes = {name: module for module, names in INDENTED_IMPORT.findall(source) for name in re.findall(r"\w+", names)}

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module '{Path(door_file).parent.name}' has no attribute '{name}'")
        return getattr(import_module(homes[name]), name)

    return find
