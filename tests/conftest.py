import os

import matplotlib
import pytest
from playwright.sync_api import expect

from tools import lab

matplotlib.use("agg")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if lab.chromium_path() is None:
        reason = "Chromium is not on PATH. Install it, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with lab.chromium() as running:
        yield running
