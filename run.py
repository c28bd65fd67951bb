"""Set up .venv, and start the dashboard (``python run.py``), or run ``lessons``, ``test`` or ``docs``."""

import os
import signal
import subprocess
import sys
import venv
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")


def has_pip() -> bool:
    """Tell whether .venv holds a Python whose pip works."""
    try:
        return subprocess.run([PROGRAMS / "python", "-m", "pip", "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def make_venv() -> None:
    """Make .venv, or mend one that an interrupted or failed run has left without pip."""
    package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
    remedy = f"On Debian or Ubuntu, install python3-venv (`sudo apt install {package}`). Then run this again."
    if find_spec("ensurepip") is None:
        sys.exit(f"This Python cannot put pip into .venv, since it lacks the module ensurepip. {remedy}")
    for afresh in (False, True):
        with suppress(subprocess.CalledProcessError, OSError, SystemExit):
            venv.create(VENV, with_pip=True, clear=afresh, symlinks=os.name != "nt")
        if has_pip():
            return
    sys.exit(f"Could not set up pip in {VENV}. {remedy}")


def install(extra: str) -> None:
    """Install the project into .venv, unless this pyproject.toml is already installed there."""
    stamp, wanted = VENV / f"installed{extra}.txt", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv; the first time takes a minute or two.", flush=True)
    if not ((VENV / "pyvenv.cfg").exists() and has_pip()):
        make_venv()
    if subprocess.call([PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--editable", f".{extra}"], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_bytes(wanted)


def test(arguments: "list[str]") -> int:
    """Run the quick tests, or with --all every test. Other arguments go to pytest."""
    install("[test]")
    command = [PROGRAMS / "python", "-m", "pytest", "-n", "2", "--dist", "loadfile"]
    if "--all" not in arguments:
        command.append("--quick")
    command += [argument for argument in arguments if argument != "--all"]
    return subprocess.call(command, cwd=ROOT)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("stabviz needs Python 3.11 or newer; this is " + sys.version.split()[0] + ".")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    if arguments[:1] == ["docs"]:
        install("[docs]")
        return subprocess.call([PROGRAMS / "python", "-m", "docs.manual"], cwd=ROOT)
    install("[lab]" if "lessons" in arguments[:2] else "")
    with subprocess.Popen([PROGRAMS / "stabviz", *arguments]) as command:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command hears Ctrl+C too, and shuts down in its own way
        return command.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
