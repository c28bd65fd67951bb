"""Set up .venv and start the dashboard (``python run.py``) or run the tests (``python run.py test``)."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")


def install(extra: str) -> None:
    """Install the project into .venv, unless this pyproject.toml is already installed there."""
    stamp, wanted = VENV / f"installed{extra}.txt", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv; the first time takes a minute or two.", flush=True)
    if not (VENV / "pyvenv.cfg").exists():
        venv.create(VENV, with_pip=True)
    if subprocess.call([PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--editable", f".{extra}"], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_bytes(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("stabviz needs Python 3.11 or newer; this is " + sys.version.split()[0] + ".")
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call(
            [PROGRAMS / "python", "-m", "pytest", "-n", "2", "--dist", "loadfile", *arguments[1:]], cwd=ROOT
        )
    install("")
    try:
        return subprocess.call([PROGRAMS / "stabviz", *arguments])
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
