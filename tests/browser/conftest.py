import os

import pytest

from tests.browser.lab import CHROMIUM, chromium, jupyterlab


def pytest_itemcollected(item):
    if item.path.name.startswith("test_"):  # the other files run only when they are named
        item.add_marker("browser")


@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no Chromium on the PATH")
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with jupyterlab(browser, tmp_path_factory.mktemp("lab")) as started:
        yield started
