"""Set macrolab up in .venv, then use it.

python3 start.py [ARGUMENTS]        open the course; the arguments go to `macrolab serve`
python3 start.py test [ARGUMENTS]   run the tests; the arguments go to pytest
python3 start.py lint               run ruff and mypy
python3 start.py bench [TOPIC ...]  run the benchmarks
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
PINS = ROOT / "binder" / "requirements.txt"
PINNED_FOR = (3, 11)

TASKS = {
    "test": [["pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadscope"]],
    "lint": [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]],
    "bench": [["benchmarks"]],
}


def succeeds(*command: str) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def install(target: str) -> None:
    """Install, unless that was done for this folder and these requirements."""
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()).hexdigest()
    stamp = VENV / ("installed-for-use" if target == "." else "installed-for-tests")
    if stamp.is_file() and stamp.read_text() == wanted and Path(PYTHON).exists():
        return
    print("Installing macrolab in .venv. The first time, this takes a few minutes.", flush=True)
    if not succeeds(PYTHON, "-m", "pip", "--version") and not succeeds(sys.executable, "-m", "venv", str(VENV)):
        sys.exit("Python could not create .venv. On Debian or Ubuntu, install python3-venv and try again.")
    # Later Pythons may have no wheels of the pinned versions.
    pins = ["-c", str(PINS)] if sys.version_info[:2] == PINNED_FOR else []
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "-q", *pins, "-e", target], cwd=ROOT
    ):
        sys.exit("The installation failed for the reason above. Check the connection and try again.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"macrolab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not arguments or arguments[0] not in TASKS:
        install(".")
        command = [PYTHON, "-m", "macrolab.app", "serve", *arguments]
        if os.name == "nt":
            return subprocess.call(command)
        # The server takes this process's place, so that a signal to stop reaches it.
        os.execv(PYTHON, command)
    install(".[test]")
    environment = {**os.environ, "PATH": str(Path(PYTHON).parent) + os.pathsep + os.environ.get("PATH", "")}
    environment.setdefault("OPENBLAS_NUM_THREADS", "1")
    commands = [[PYTHON, "-m", *command, *arguments[1:]] for command in TASKS[arguments[0]]]
    return max(subprocess.call(command, cwd=ROOT, env=environment) != 0 for command in commands)


if __name__ == "__main__":
    try:
        sys.exit(int(main(sys.argv[1:])))
    except KeyboardInterrupt:
        sys.exit(130)
