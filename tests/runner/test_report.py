import re
import shutil
from contextlib import contextmanager

import nbformat
import pytest
from helpers import ROOT, relialib
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from relialib_compendium.display import shown
from relialib_compendium.display.verdict_map import verdict_map
from relialib_compendium.report import overview, pages
from relialib_compendium.runner.cli import init
from relialib_compendium.runner.notebook import find
from relialib_compendium.verdicts import tally, wording
from relialib_compendium.verdicts.records import read_verdicts, verdicts_csv

VERDICTS = read_verdicts(ROOT / "data/verdicts.csv")
SCRIPT = "<script>document.title = 1</script>"
A4_TEXT_WIDTH = 665  # in CSS pixels, between the margins


def change_note(root, row):
    """Give a verdict another note in the saved notebook that shows it, as a run would have."""
    for path in root.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(path, 4)
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            stored = shown.in_output(output)
            if row["id"] in stored.verdicts:
                verdicts = {**stored.verdicts, row["id"]: row}
                _, output.metadata = shown.bundle(output.data["text/html"], verdicts, stored.table)
                nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    init(root := tmp_path_factory.mktemp("report"))
    first, *others = VERDICTS.values()
    rows = [first | {"note": f"{first['note']} {SCRIPT}"}, *others]
    change_note(root, rows[0])
    (root / "data/verdicts.csv").write_bytes(verdicts_csv(rows))
    done = relialib(root, "report")
    assert done.returncode == 0, done.stderr
    assert "review.html" in done.stdout and "warning" not in done.stdout
    return root / "build/report"


@contextmanager
def screen(browser, width, height=700, media="screen"):
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
    try:
        yield
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def of_each(browser, selector, expression):
    """The value of a JavaScript expression in `e`, for each element that matches."""
    script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
    values = browser.execute_script(script, selector)
    assert values, f"nothing matches {selector}"
    return values


def rgb(colour):
    return "rgb({}, {}, {})".format(*bytes.fromhex(colour.removeprefix("#")))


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


def test_all_our_own_links_work_and_those_to_source_code_show_it(report):
    for path in report.glob("*.html"):
        assert path.name == "review.html" or pages.NOT_IN_REPORT not in path.read_text("utf-8")
    assert 'href="relialib.searches.bat.py.html"' in (report / "bat_side_impact.html").read_text(
        "utf-8"
    )
    assert "velocity" in (report / "relialib.searches.bat.py.html").read_text("utf-8")


def test_a_link_to_a_file_outside_the_report_becomes_text(compendium):
    outside = ["../README.md", "../README.md#commands", "../data/claims.csv", "absent.ipynb"]
    kept = {
        "<Q&A é.md#notes>": "Q%26A%20%C3%A9.html#notes",
        "../my-docs/v1.2-träger.md#A-part": "v1.2-tr%C3%A4ger.html#a-part",
        "findings.md": "index.html",
        "../notebooks/primer.ipynb": "primer.html",
        "../figures/verdicts.png": "figures/verdicts.png",
        "#notes": "Q%26A%20%C3%A9.html#notes",
        "https://example.org/README.md": "https://example.org/README.md",
    }
    links = " ".join(f"[*text*]({link})" for link in [*outside, *kept])
    (compendium / "docs/v1.2-träger.md").write_text("# A part", "utf-8")
    (compendium / "docs/Q&A é.md").write_text(f"# Notes\n\n{links}", "utf-8")
    done = relialib(compendium, "report")
    assert done.returncode == 0, done.stderr
    body = (compendium / "build/report/Q&A é.html").read_text("utf-8").partition("<main>")[2]
    assert re.findall(r'href="([^"]*)"', body) == list(kept.values())
    assert body.count("<em>text</em>") == len(outside) + len(kept)


def test_every_page_renders_offline(report, browser):
    for path in report.glob("*.html"):
        browser.get(path.as_uri())
        state = browser.execute_script(
            """const all = selector => [...document.querySelectorAll(selector)];
            const prose = e => e.innerText.replace(/\\.venv\\S+/g, "");  // but for Windows' paths
            return {
                broken: all("img").filter(i => !i.naturalWidth || !i.alt).length,
                undrawn: all("math").filter(m => !m.getBoundingClientRect().height).length,
                latex: all("p, td, li").filter(e => /[$\\\\]/.test(prose(e))).length,
                fetched: performance.getEntriesByType("resource").length,
                scripts: all("script").length - all(".player > script").length,
                overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
            }"""
        )
        assert not any(state.values()), (path.name, state)


def test_every_result_is_listed_with_its_whole_reason_and_its_text_is_not_run(report, browser):
    browser.get((report / "index.html").as_uri())
    lines = of_each(browser, ".listing tbody tr", "[...e.cells].map(cell => cell.textContent)")
    rows = read_verdicts(report.parents[1] / "data/verdicts.csv").values()
    for (*_, verdict, reason), row in zip(lines, rows, strict=True):
        assert verdict[2:] == wording.verdict(row) and reason == wording.reason(row)
    assert SCRIPT in lines[0][-1]
    assert "seed 1, with python" in browser.find_element("tag name", "main").text


def test_a_laptops_first_screen_has_the_finding_and_every_verdict(report, browser):
    with screen(browser, 1366, 768):
        browser.get((report / "index.html").as_uri())
        boxes = of_each(browser, "h1 + p, h1 + p + p, #tiles a", "e.getBoundingClientRect()")
    assert len(boxes) == 2 + len(VERDICTS)
    assert all(0 < box["bottom"] <= 768 for box in boxes)


@pytest.mark.parametrize("width", [360, 390])
def test_on_a_phone_every_tile_has_its_label(report, browser, width):
    with screen(browser, width):
        browser.get((report / "index.html").as_uri())
        boxes = of_each(browser, "#tiles small, #tiles a", "e.getBoundingClientRect()")
    places = sum(map(len, tally.by_place(VERDICTS.values()).values()))
    assert len(boxes) == places + len(VERDICTS)
    assert all(box["height"] > 0 and box["right"] <= width for box in boxes)


@pytest.mark.parametrize("width", [360, 390])
@pytest.mark.parametrize("page", ["index", "results", "review", "immune_cantilever"])
def test_on_a_phone_no_table_of_verdicts_is_cut_off(report, browser, page, width):
    with screen(browser, width):
        browser.get((report / f"{page}.html").as_uri())
        rights = of_each(browser, ".paper-table td, .listing td", "e.getBoundingClientRect().right")
        hidden = of_each(
            browser, ".paper-table table, .listing table", "e.scrollWidth - e.clientWidth"
        )
        labels = of_each(
            browser,
            "[data-wide] td",
            """[getComputedStyle(e, "::before").content,
                e.closest("table").rows[0].cells[e.cellIndex].textContent]""",
        )
    assert max(rights) <= width and not any(hidden)
    assert all(label == f'"{heading}"' for label, heading in labels)


def test_one_click_leads_from_a_verdict_to_its_cell(report, browser):
    row = next(row for row in VERDICTS.values() if row["verdict"] == "differs")
    browser.get((report / "index.html").as_uri())
    browser.find_element("css selector", f"#tiles a[href$='#{row['id']}']").click()
    cell = browser.find_element("css selector", ".paper-table td:target")
    assert cell.get_attribute("id") == row["id"] and "✗" in cell.text
    assert browser.find_elements("css selector", "math[display=block]")


def test_every_tile_leads_to_a_cell_with_its_own_verdict(report):
    index = (report / "index.html").read_text("utf-8")
    tiles = re.findall(r'<a class="(\w+) \w+" href="(\S+)#(\S+)" title="([^"]*)"', index)
    assert sorted(claim for _, _, claim, _ in tiles) == sorted(VERDICTS)
    for verdict, page, claim, title in tiles:
        (cell,) = re.findall(rf'<td id="{claim}".*?</td>', (report / page).read_text("utf-8"))
        assert verdict == VERDICTS[claim]["verdict"] and wording.MARKS[verdict][0] in cell
        assert title.endswith(wording.verdict(VERDICTS[claim]))


@pytest.mark.parametrize("page", ["index", "results", "review"])
def test_the_verdicts_are_defined_before_the_first_table_of_them(report, browser, page):
    browser.get((report / f"{page}.html").as_uri())
    text = browser.execute_script(
        """const before = new Range();
        before.setStart(document.body, 0);
        before.setEndBefore(document.querySelector(".paper-table, .listing"));
        return before.toString()"""
    )
    assert all(meaning in " ".join(text.split()) for meaning in wording.MEANINGS.values())


@pytest.mark.parametrize(("page", "prefix"), [("results", ""), ("review", "results--")])
def test_every_verdict_is_in_a_table_in_its_colour(report, browser, page, prefix):
    browser.get((report / f"{page}.html").as_uri())
    colours = of_each(
        browser,
        ".paper-table td[id] b:last-of-type",
        "[e.closest('td').id, getComputedStyle(e).color + getComputedStyle(e).backgroundColor]",
    )
    for claim, row in VERDICTS.items():
        assert rgb(wording.MARKS[row["verdict"]][1]) in dict(colours)[prefix + claim]


def test_the_contents_of_the_tables_page_lead_to_each_heading_in_turn(report, browser):
    browser.get((report / "results.html").as_uri())
    links = of_each(browser, ".contents a", "[decodeURIComponent(e.hash.slice(1)), e.text]")
    assert links == of_each(browser, "main :is(h2, h3)", "[e.id, e.textContent]")
    assert len(dict(links)) == len(links)

    executed = {notebook.name: notebook.executed() for notebook in find(ROOT)}
    markdown = overview.files(ROOT, list(VERDICTS.values()), executed)[
        ROOT / "docs/results.md"
    ].decode()
    assert re.findall(r"\]\(#(.*)\)", markdown) == [anchor for anchor, _ in links]
    assert all(meaning in markdown for meaning in wording.MEANINGS.values())


def test_a_verdict_in_a_table_leads_to_the_cell_that_computes_it(report, browser):
    browser.get((report / "results.html").as_uri())
    links = dict(of_each(browser, "td[id]", "[e.id, e.querySelector('a').getAttribute('href')]"))
    assert links.keys() == VERDICTS.keys()
    for claim, link in links.items():
        page, anchor = link.split("#")
        before = (report / page).read_text("utf-8").partition(f'<td id="{claim}"')[0]
        assert re.findall(r'<div id="(cell-\d+)"', before)[-1] == anchor


def test_no_two_rows_of_the_list_have_the_same_name(report, browser):
    browser.get((report / "index.html").as_uri())
    assert len(set(of_each(browser, ".listing td:first-child", "e.innerText"))) == len(VERDICTS)


def test_no_table_hides_a_column_on_a_wide_screen(report, browser):
    with screen(browser, 1366):
        for page in ("comparison", "robustness"):
            browser.get((report / f"{page}.html").as_uri())
            assert not any(of_each(browser, "table", "e.scrollWidth - e.clientWidth"))


def test_a_table_with_a_second_header_is_not_folded_under_the_first(report, browser):
    browser.get((report / "results.html").as_uri())
    assert "Lower limit" in of_each(browser, "td:not([data-label])", "e.textContent")


def test_after_back_the_slider_and_its_picture_agree(report, browser):
    browser.get((report / "bat_side_impact.html").as_uri())
    browser.find_element("css selector", ".player input").send_keys(Keys.END)
    browser.get((report / "index.html").as_uri())
    browser.back()
    (value,) = of_each(browser, ".player input", "e.value")
    assert browser.find_element("tag name", "output").text.startswith(f"Iteration {value} of")


def test_repeated_headings_are_numbered_as_on_github():
    html = pages.Page().markdown("# Speed\n## Speed\n## Speed")
    assert re.findall(r'id="(.*?)"', html) == ["speed", "speed-1", "speed-2"]


def test_a_solution_is_folded_and_other_html_stays_text(browser, tmp_path):
    code = "```python\nfor x in range(3):\n\n    print(x < 2)\n```"
    folded = (
        f"<details><summary>Solution</summary>\n\nIt is *easy*. {SCRIPT}\n\n{code}\n\n</details>"
    )
    others = "<details open><summary>Not ours</summary>\n\n</details>"
    body = pages.Page().markdown(f"1. Try it.\n\n{folded}\n\nAnd again.\n{folded}\n\n{others}")
    (page := tmp_path / "page.html").write_text(pages.whole(pages.Page(), body, {}), "utf-8")
    browser.get(page.as_uri())
    main = browser.find_element("tag name", "main")
    assert of_each(browser, "main > details > summary", "e.innerText") == ["Solution"] * 2
    assert "easy" not in main.text and "<details open>" in main.text

    browser.find_element("tag name", "summary").click()
    assert main.text.count(f"It is easy. {SCRIPT}") == 1 and "    print(x < 2)" in main.text
    assert len(set(of_each(browser, "details pre span", "getComputedStyle(e).color"))) > 2


def test_the_review_is_whole_when_it_is_the_only_file(report, browser, tmp_path):
    assert 'href="review.html"' in (report / "index.html").read_text("utf-8")
    browser.get(shutil.copyfile(report / "review.html", tmp_path / "alone.html").as_uri())
    ids = of_each(browser, "[id]", "e.id")
    assert len(set(ids)) == len(ids)
    links = of_each(browser, "a[href]", "e.getAttribute('href')")
    assert set(links) <= {f"#{id}" for id in ids}
    assert all(of_each(browser, "img", "e.src.startsWith('data:') && e.naturalWidth"))
    parts = ["findings", "results", "questions", "verdicts", "versions"]
    assert of_each(browser, "#contents a", "e.hash.slice(1)") == parts
    assert "seed 1, with python" in browser.find_element("id", "versions").text


def test_the_review_has_the_limit_states_and_figures_and_nothing_on_our_commands(report, browser):
    browser.get((report / "review.html").as_uri())
    assert len(of_each(browser, "#findings math[display=block]", "1")) >= 4
    assert len(of_each(browser, "#findings img", "1")) >= 3
    rules = browser.find_element("id", "verdicts").text
    assert of_each(browser, "#results th", "e.textContent").count("What we add") == 3
    assert "From the notebook" not in browser.find_element("id", "results").text
    assert "Our test" in rules and "refresh" not in rules and "inputs.toml" not in rules


def test_the_review_fits_a4_and_keeps_its_rows_and_colours(report, browser):
    with screen(browser, A4_TEXT_WIDTH, media="print"):
        browser.get((report / "review.html").as_uri())
        assert max(of_each(browser, "main *", "e.getBoundingClientRect().right")) <= A4_TEXT_WIDTH
        assert set(of_each(browser, "tr", "getComputedStyle(e).breakInside")) == {"avoid"}
        assert set(of_each(browser, "h2, h3, h4", "getComputedStyle(e).breakAfter")) == {"avoid"}
        assert set(of_each(browser, "td b", "getComputedStyle(e).printColorAdjust")) == {"exact"}


def test_the_picture_counts_claims_in_words_apart_from_numbers():
    number = next(row for row in VERDICTS.values() if not wording.is_statement(row))
    number = number | {"verdict": "reproduced"}
    figure = verdict_map([number, number, number | {"quantity": "statement"}])
    assert "2 printed numbers and 1 claim in words" in figure.get_suptitle()
    assert {"reproduced: 2", "holds: 1"} <= {text.get_text() for text in figure.axes[0].texts}


@pytest.mark.parametrize(
    ("page", "members", "iterations"),
    [("immune_cantilever", 50, 10), ("bat_side_impact", 50, 100), ("beetle_beam", 200, 100)],
)
def test_the_slider_plays_the_population(report, browser, page, members, iterations):
    def frame():
        dots = browser.find_element("css selector", ".population").get_attribute("d")
        return dots, browser.find_element("tag name", "output").text

    browser.get((report / f"{page}.html").as_uri())
    first, slider = frame(), browser.find_element("css selector", ".player input")
    slider.send_keys(Keys.END)
    last = frame()
    assert first[0] != last[0] and first[0].count("M") == last[0].count("M") == members
    assert last[1].startswith(f"Iteration {iterations} of {iterations}: β = 2.")

    slider.send_keys(Keys.LEFT, Keys.LEFT)
    assert frame() != last
    (button := browser.find_element("css selector", ".player button")).click()
    WebDriverWait(browser, 60).until(lambda _: button.text == "Play")
    assert frame() == last
