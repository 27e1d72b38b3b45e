"""Sets Ovenplan up in .venv, then opens the dashboard. `python run.py test` runs the checks instead.

Any other arguments go to the command line: `python run.py plan lots.xlsx --objective makespan`.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

HOME = Path(__file__).resolve().parent
ENVIRONMENT = HOME / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"])


def install(requirements: Path) -> None:
    """Once for each content of the list."""
    stamp = ENVIRONMENT / hashlib.sha256(requirements.read_bytes()).hexdigest()[:16]
    if not stamp.exists():
        print(f"Installing {requirements.relative_to(HOME)}; this takes a minute or two.", flush=True)
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        run("pip", "install", "--quiet", "--disable-pip-version-check", "-r", str(requirements))
        stamp.touch()


def run(module: str, *arguments: str, folder: Path | None = None) -> None:
    status = subprocess.call([PYTHON, "-m", module, *arguments], cwd=folder, env=os.environ | {"PYTHONPATH": str(HOME)})
    if status:
        sys.exit(status)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Ovenplan needs Python 3.11 or newer.")
    install(HOME / "requirements.txt")
    if arguments[:1] != ["test"]:
        run("solver", *(arguments or ["app"]))
        return
    install(HOME / "tests" / "requirements.txt")
    for check in (*CHECKS, ["pytest", *arguments[1:]]):
        run(*check, folder=HOME)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
