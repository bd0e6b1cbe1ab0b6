import os
import re
import shutil

import pytest
from helpers import edit, relialib
from selenium import webdriver

from relialib.runner.cli import init

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1200,900"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    init(root := tmp_path_factory.mktemp("report"))
    edit(root / "data/verdicts.csv", "One run.", "<script>document.title = 1</script>")
    done = relialib(root, "report")
    assert done.returncode == 0, done.stderr
    return root / "build/report"


@pytest.fixture(scope="module")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def test_every_link_leads_somewhere_inside_the_report(report):
    pages = {path.name: path.read_text("utf-8") for path in report.glob("*.html")}
    for name, html in pages.items():
        for url in re.findall(r'<\w+[^>]* (?:href|src)="(?!data:)([^"]*)"', html):
            page, _, anchor = url.partition("#")
            assert not anchor or f'id="{anchor}"' in pages[page or name], (name, url)
            assert (page or name) in pages, (name, url)


def test_every_page_renders_offline(report, browser):
    for path in report.glob("*.html"):
        browser.get(path.as_uri())
        state = browser.execute_script(
            """const all = selector => [...document.querySelectorAll(selector)];
            return {
                broken: all("img").filter(i => !i.naturalWidth || !i.alt).length,
                undrawn: all("math").filter(m => !m.getBoundingClientRect().height).length,
                latex: all("p, td, li").filter(e => /[$\\\\]/.test(e.innerText)).length,
                fetched: performance.getEntriesByType("resource").length,
                scripts: all("script").length,
                overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
            }"""
        )
        assert not any(state.values()), (path.name, state)


def test_a_verdict_leads_to_its_evidence(report, browser):
    browser.get((report / "index.html").as_uri())
    assert browser.find_element("tag name", "h1").text == "Findings"
    assert len(browser.find_elements("css selector", "#verdicts a")) == 75
    assert "<script>" in browser.find_element("id", "verdicts").text
    assert "seed 1, with python" in browser.find_element("tag name", "main").text
    browser.find_element("link text", "beetle.cubic.search.beta").click()
    assert "2.4479" in browser.find_element("css selector", "tr:target").text
    assert browser.find_elements("css selector", "math[display=block]")
