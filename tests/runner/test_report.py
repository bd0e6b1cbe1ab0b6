import os
import re
import shutil

import pytest
from helpers import edit, relialib
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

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
            if page.endswith(".png"):
                assert (report / page).is_file(), (name, url)
                continue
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
                scripts: all("script").length - all(".player > script").length,
                overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
            }"""
        )
        assert not any(state.values()), (path.name, state)


def test_every_result_is_listed_and_its_text_is_not_run(report, browser):
    browser.get((report / "index.html").as_uri())
    assert len(browser.find_elements("css selector", "#verdicts a")) == 75
    assert "<script>" in browser.find_element("id", "verdicts").text
    assert "seed 1, with python" in browser.find_element("tag name", "main").text


@pytest.mark.parametrize(("width", "height"), [(1366, 650), (360, 600)])
def test_the_first_screen_has_the_finding_and_every_verdict(report, browser, width, height):
    screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get((report / "index.html").as_uri())
    boxes = browser.execute_script(
        "return [...document.querySelectorAll('h1 + p, #tiles a')].map(e => e.getBoundingClientRect())"
    )
    finding = browser.find_element("css selector", "h1 + p").text
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert len(boxes) == 1 + 75 and len(re.findall(r"\.(?: |$)", finding)) == 3
    assert all(0 < box["bottom"] <= height and 0 < box["right"] <= width for box in boxes)


def test_one_click_leads_from_a_verdict_to_its_cell(report, browser):
    browser.get((report / "index.html").as_uri())
    browser.find_element("css selector", "#tiles a[title^='Table 1, β: 2.4479']").click()
    cell = browser.find_element("css selector", ".paper-table td:target")
    assert cell.text.startswith("2.4479\nours 2.33") and "✗ differs" in cell.text
    assert browser.find_elements("css selector", "math[display=block]")


def test_every_tile_leads_to_a_cell_with_its_own_verdict(report):
    index = (report / "index.html").read_text("utf-8")
    tiles = re.findall(r'<a class="(\w+)" href="(\S+)#(\S+)" title', index)
    assert len({claim for *_, claim in tiles}) == 75
    for verdict, page, claim in tiles:
        (cell,) = re.findall(rf'<td id="{claim}".*?</td>', (report / page).read_text("utf-8"))
        assert f"&nbsp;{verdict}</b>" in cell


@pytest.mark.parametrize(
    ("page", "members", "iterations"),
    [("immune_cantilever", 50, 10), ("bat_side_impact", 50, 100), ("beetle_beam", 200, 100)],
)
def test_the_slider_plays_the_population(report, browser, page, members, iterations):
    def shown():
        dots = browser.find_element("css selector", ".population").get_attribute("d")
        return dots, browser.find_element("tag name", "output").text

    browser.get((report / f"{page}.html").as_uri())
    first, slider = shown(), browser.find_element("css selector", ".player input")
    slider.send_keys(Keys.END)
    last = shown()
    assert first[0] != last[0] and first[0].count("M") == last[0].count("M") == members
    assert last[1].startswith(f"Iteration {iterations} of {iterations}: β = 2.")

    slider.send_keys(Keys.LEFT, Keys.LEFT)
    assert shown() != last
    (button := browser.find_element("css selector", ".player button")).click()
    WebDriverWait(browser, 60).until(lambda _: button.text == "Play")
    assert shown() == last
