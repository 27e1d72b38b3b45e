"""The layers and doors, which are listed in pyproject.toml."""

import importlib
import pkgutil

import pytest
from importlinter.cli import EXIT_STATUS_SUCCESS, lint_imports

import solver
from tests.support.books import ROOT

PARTS = [part.name for part in pkgutil.iter_modules(solver.__path__) if part.ispkg]


def test_imports_keep_to_the_layers_and_doors(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert lint_imports(no_cache=True) == EXIT_STATUS_SUCCESS


@pytest.mark.parametrize("part", PARTS)
def test_every_part_has_a_door_that_opens(part):
    assert f'protected_modules = ["solver.{part}.*"]' in (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    door = importlib.import_module(f"solver.{part}")
    assert all(hasattr(door, name) for name in getattr(door, "__all__", ()))
    assert not hasattr(door, "no_such_name")
