import os
import shutil
import signal

import matplotlib.font_manager  # noqa: F401  (lists the fonts, before any test redirects them)
import pytest
from support.benchmark import PAPERS

from relialib_compendium.runner.cli import init

CHROMIUM_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run
--disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage
--window-size=1200,900"""


LIVE_NOTEBOOKS = {"test_by_hand", "test_exercises", "test_live_kernel", "test_sliders"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep tests that share a costly set-up in one process, and start the longest ones first."""
    for item in items:
        name = item.path.stem
        if name != "test_notebooks":
            item.add_marker(pytest.mark.xdist_group("live" if name in LIVE_NOTEBOOKS else name))
    items.sort(
        key=lambda item: (item.path.stem != "test_notebooks", "runner" not in item.path.parts)
    )


@pytest.fixture
def cubic():
    return PAPERS["cubic"].problem


@pytest.fixture
def compendium(tmp_path):
    """A copy of the real compendium."""
    init(tmp_path / "copy")
    return tmp_path / "copy"


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in CHROMIUM_FLAGS.split():
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def ctrl_c():
    """A shell's background job ignores Ctrl-C, and so do its children, until a handler is set."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
