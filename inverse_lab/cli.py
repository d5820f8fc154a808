"""The `inverse-lab` command: JupyterLab, set up for the course."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

FIRST_LESSON = "00_start_here.ipynb"
_PACKAGE = Path(__file__).resolve().parent


def _lessons() -> Path:
    for folder in Path.cwd(), Path.cwd() / "notebooks", _PACKAGE.parent / "notebooks":
        if (folder / FIRST_LESSON).is_file():
            return folder
    sys.exit("The lessons are not in this folder. Run inverse-lab in your copy of the course.")


def launch(folder: Path, options: Sequence[str]) -> None:
    """Run JupyterLab on a folder of lessons until it is stopped."""
    # Our settings go in as configuration, so that any option on the command line overrides them.
    paths = [str(_PACKAGE / "jupyter_config"), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # "python3" must mean this environment's kernel
    os.chdir(folder)
    print(f"Opening the lessons in {folder}\nTo stop, press Ctrl+C here twice.", flush=True)

    from jupyterlab.labapp import main as jupyterlab

    jupyterlab(argv=list(options))


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="inverse-lab",
        description="Open the course in JupyterLab.",
        epilog="Other options, such as --no-browser and --port=N, go to JupyterLab.",
        allow_abbrev=False,
    )
    _, options = parser.parse_known_args(argv)
    launch(_lessons(), options)
