"""Checks of the package as users get it: `release_checks.py installs | oldest | platforms`. See the Makefile."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIREMENTS = [
    *PROJECT["dependencies"],
    *(each for extra in ("cluster", "postgres") for each in PROJECT["optional-dependencies"][extra]),
]
PIP_INSTALL = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
PLATFORMS = {
    "Linux": (*(f"manylinux_2_{minor}_x86_64" for minor in (34, 28, 27)), "manylinux2014_x86_64"),
    "macOS": ("macosx_15_0_arm64",),
    "Windows": ("win_amd64",),
}


def installs(scratch: Path) -> None:
    """The git URL gives the last commit; the sdist, and the wheel that is built from it, give the files as they are."""
    run(sys.executable, "-m", "build", "--outdir", scratch / "dist", ROOT)
    (wheel,), (sdist,) = scratch.glob("dist/*.whl"), scratch.glob("dist/*.tar.gz")
    check_contents(wheel)
    for name, source in {"wheel": wheel, "sdist": sdist, "git": f"git+{ROOT.as_uri()}"}.items():
        scripts = environment(scratch / name, source)
        use(scripts / "phrasewise", scratch / f"{name}-user")
        shutil.rmtree(scratch / name)
        print(f"{name}: installs, and runs the sample call, the API, test, movie and evaluate")


def check_contents(wheel: Path) -> None:
    """Every tracked file of the product is in the wheel, under its three top-level names and no other."""
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    tracked = run("git", "-C", ROOT, "ls-files", "-z", "dialogue", "recognizer", "tasks", "prompts").split("\0")[:-1]
    wanted = {f"dialogue/data/{name}" if name.startswith(("tasks/", "prompts/")) else name for name in tracked}
    wanted = wanted - {"dialogue/phrasewise.py"} | {"phrasewise.py"}
    expect(wanted <= names, f"the wheel lacks {sorted(wanted - names)}")
    expect(
        {name.split("/")[0] for name in names} == {"dialogue", "recognizer", "phrasewise.py"},
        "the wheel has other top-level names",
    )


def use(phrasewise: Path, folder: Path) -> None:
    """As a user would whose folder, which is on the import path, has modules named like those of the checkout."""
    folder.mkdir()
    for name in ("app", "tasks", "prompts"):
        (folder / f"{name}.py").write_text(f"raise SystemExit('imported {name}.py of the user')\n", encoding="utf-8")

    def last_row(*arguments: str) -> dict:
        return json.loads(run(phrasewise, *arguments, "--json", folder=folder).splitlines()[-1])

    run(phrasewise, "--version", folder=folder)
    run(phrasewise, folder=folder)
    call = last_row("talk", "car", "--sample", "--record", "call")
    expect(call["status"] == "complete", f"the sample call ended as {call}")

    run(phrasewise, "test", "bank", "--hooks", "sample", folder=folder)
    run(phrasewise.with_name("python"), "-c", "import phrasewise; phrasewise.Service('pizza')", folder=folder)

    (folder / "query.txt").write_text("what comedies are playing tonight\n", encoding="utf-8")
    query = last_row("talk", "movie", "--script", "query.txt")
    expect(bool(query["slots"]), f"the movie query ended as {query}")

    (manifest,) = folder.glob("call/**/manifest.jsonl")
    figures = last_row("evaluate", "car", str(manifest), "--jobs", "2", "--report", "report.html")
    expect(figures["errors"] == 0 and figures["in_task"]["exact"] > 50, f"evaluate gave {figures}")
    expect("<svg" in (folder / "report.html").read_text(encoding="utf-8"), "the report has no chart")


def oldest(scratch: Path) -> None:
    bounds = [requirement.partition(";")[0] for requirement in REQUIREMENTS]
    expect(all(any(sign in each for sign in (">=", "==", "<")) for each in bounds), "a dependency has no bound")
    pins = [requirement.replace(">=", "==") for requirement in REQUIREMENTS]
    scripts = environment(scratch / "oldest", f"{ROOT}[dev]", *pins)
    print(f"Testing on {' '.join(pins)}", flush=True)
    tests = subprocess.run([scripts / "python", "-m", "pytest", "-q", "-n", "auto", "--dist", "loadfile"], cwd=ROOT)
    expect(tests.returncode == 0, "the tests failed")


def platforms(scratch: Path) -> None:
    for system, tags in PLATFORMS.items():
        flags = ["--dry-run", "--only-binary=:all:", f"--target={scratch}", *(f"--platform={tag}" for tag in tags)]
        run(sys.executable, *PIP_INSTALL, *flags, *REQUIREMENTS)
        print(f"{system}: every dependency has a wheel")


def environment(folder: Path, *requirements: object) -> Path:
    """A fresh virtual environment's folder of scripts."""
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", *PIP_INSTALL, *requirements)
    return scripts


def run(*command: object, folder: Path | None = None) -> str:
    """The command's output. In a `folder`, it is also the user's home, and on the import path."""
    names = ("PYTHONPATH", "HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "XDG_DATA_HOME")
    variables = os.environ | dict.fromkeys(names, str(folder)) if folder else None
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, env=variables, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    expect(done.returncode == 0, f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def expect(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"release check: {fault}")


if __name__ == "__main__":
    checks = {"installs": installs, "oldest": oldest, "platforms": platforms}
    if len(sys.argv) != 2 or sys.argv[1] not in checks:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        os.environ["PHRASEWISE_CACHE"] = str(
            Path(temporary, "cache")
        )  # The first start compiles, as a new user's does.
        checks[sys.argv[1]](Path(temporary))
