"""Sets Ovenplan up in .venv, then opens the dashboard. `python run.py test` runs the checks instead.

Any other arguments go to the command line: `python run.py plan lots.xlsx --objective makespan`.
"""

import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

HOME = Path(__file__).resolve().parent
ENVIRONMENT = HOME / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"])
ON_ALL_CORES = ("--numprocesses=auto", "--maxprocesses=8", "--dist=worksteal")
INTERRUPTED = 130  # the exit status after Ctrl-C

# An old Python must get as far as the version check, so annotations that it cannot evaluate are quoted.


def install(requirements: Path) -> None:
    """Once for each content of the list."""
    stamp = ENVIRONMENT / hashlib.sha256(requirements.read_bytes()).hexdigest()[:16]
    if not stamp.exists():
        print(f"Installing {requirements.relative_to(HOME)}; this takes a minute or two.", flush=True)
        try:
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{ENVIRONMENT} could not be set up; it needs a writable folder and Python's venv module. {error}")
        status = call("pip", "install", "--quiet", "--disable-pip-version-check", "-r", str(requirements))
        if status:
            sys.exit(INTERRUPTED if status == INTERRUPTED else why_not_installed())
        stamp.touch()


def why_not_installed() -> str:
    """One sentence to follow pip's own output."""
    if (platform.system(), platform.machine()) == ("Darwin", "x86_64"):
        return (
            "The install failed: numba, which Ovenplan needs, has no build for Intel Macs; "
            "on a Mac with Apple silicon, delete .venv and use a Python made for that chip."
        )
    return (
        "The install failed, for the reason that pip gives above: check the network and the free disk space, "
        f"or whether a package has no build for Python {platform.python_version()} on {platform.machine()}."
    )


def call(module: str, *arguments: str, folder: "Path | None" = None) -> int:
    """Runs a module in .venv to its end, and returns its exit status."""
    environment = os.environ | {"PYTHONPATH": str(HOME)}
    child = subprocess.Popen([PYTHON, "-m", module, *arguments], cwd=folder, env=environment)
    interrupted = False
    while child.returncode is None:
        try:
            child.wait()
        except KeyboardInterrupt:
            # The terminal sends Ctrl-C to the child too, which may still have a plan to write.
            interrupted = True
    return INTERRUPTED if interrupted and child.returncode else child.returncode


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Ovenplan needs Python 3.11 or newer; this is {platform.python_version()}.")
    install(HOME / "requirements.txt")
    if arguments[:1] != ["test"]:
        return call("solver", *(arguments or ["app"]))
    install(HOME / "tests" / "requirements.txt")
    for check in (*CHECKS, ["pytest", *ON_ALL_CORES, *arguments[1:]]):
        status = call(*check, folder=HOME)
        if status:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
