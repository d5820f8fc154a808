import os

import matplotlib
import pytest

from tools import lab

matplotlib.use("agg")


@pytest.fixture(scope="module")
def browser():
    if lab.chromium_path() is None:
        reason = "Chromium is not on PATH. Install it, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with lab.chromium() as running:
        yield running
