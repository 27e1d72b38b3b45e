"""The launcher, on a stand-in for the package, so that nothing is installed."""

import ast
import importlib.util
import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support.books import ROOT

SOURCE = (ROOT / "run.py").read_text(encoding="utf-8")
# It needs longer after Ctrl-C than the quarter of a second that subprocess grants a child.
SLOW_WRITER = """
import pathlib, time
try:
    print("searching", flush=True)
    time.sleep(60)
except KeyboardInterrupt:
    time.sleep(1)
    pathlib.Path("plan.xlsx").touch()
"""


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    shutil.copy(ROOT / "run.py", tmp_path)
    (tmp_path / "requirements.txt").touch()
    spec = importlib.util.spec_from_file_location("launcher", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setattr(module.venv, "create", lambda folder, **_: folder.mkdir(exist_ok=True))
    return module


def test_an_old_python_gets_as_far_as_the_message(launcher, monkeypatch):
    nodes = [*ast.walk(ast.parse(SOURCE, feature_version=(3, 7)))]
    annotations = [getattr(node, field, None) for node in nodes for field in ("annotation", "returns")]
    assert {type(annotation) for annotation in annotations if annotation} == {ast.Name, ast.Constant}
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"needs Python 3\.11"):
        patch.setattr(sys, "version_info", (3, 9, 6))
        launcher.main([])


@pytest.mark.parametrize(
    ("system", "machine", "words"),
    [("Darwin", "x86_64", "no build for Intel Macs"), ("Darwin", "arm64", "network"), ("Linux", "x86_64", "network")],
)
def test_a_failed_install_is_explained_and_tried_again(launcher, monkeypatch, system, machine, words):
    monkeypatch.setattr(launcher.platform, "system", lambda: system)
    monkeypatch.setattr(launcher.platform, "machine", lambda: machine)
    monkeypatch.setattr(launcher, "call", lambda *_: 1)
    for _ in range(2):
        with pytest.raises(SystemExit, match=words):
            launcher.main([])


def test_a_folder_that_cannot_hold_the_environment_is_named(launcher):
    launcher.ENVIRONMENT.touch()
    with pytest.raises(SystemExit, match=r"\.venv could not be set up"):
        launcher.main([])


@pytest.mark.skipif(os.name == "nt", reason="sends Ctrl-C as a POSIX terminal does")
def test_ctrl_c_waits_until_the_plan_is_written(launcher, tmp_path, monkeypatch):
    monkeypatch.setattr(launcher, "call", lambda *_: 0)
    launcher.install(tmp_path / "requirements.txt")
    launcher.PYTHON.parent.mkdir()
    launcher.PYTHON.symlink_to(sys.executable)
    (tmp_path / "solver.py").write_text(SLOW_WRITER)
    with subprocess.Popen(
        [sys.executable, "run.py", "plan"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    ) as process:
        assert process.stdout.readline().strip() == b"searching"
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait() == 0
        assert (tmp_path / "plan.xlsx").exists()
