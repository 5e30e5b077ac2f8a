"""The page in a real browser."""

import shutil
from random import Random

import pytest
from support.classic import random_parts
from support.formulas import pigeonhole, random_formula

import backjump

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")

QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]
TEXTBOOK = [[-1, 2], [-2, -5, 3], [-1, 4], [-4, -5, -6, -3], [-7, 5], [-7, 6]]


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        flags = [f"--disable-{feature}" for feature in QUIET]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser.new_context(offline=True).new_page()
        browser.close()


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a page. No page may raise an error or ask for anything but itself."""
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
        "request": lambda request: request.url.endswith("page.html") or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def visit(explanation, width=1280):
        explanation.write(tmp_path / "page.html")
        tab.set_viewport_size({"width": width, "height": 800})
        tab.goto((tmp_path / "page.html").as_uri())
        return tab

    yield visit
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not faults


def textbook(**options):
    return backjump.explain(TEXTBOOK, decisions=[7, 1], names="abcdefg", **options)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return page.inner_text("#story strong")


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_stepping_shows_the_conflict_the_cut_the_learned_clause_and_the_backjump(visit):
    page = visit(textbook())
    assert press(page, "ArrowRight") == "Decide g"
    assert texts(page, "#clauses .row:nth-child(4) .watched") == ["¬d", "¬e"]
    assert press(page, "Shift+ArrowRight") == "Conflict in c4"
    assert texts(page, "#clauses .row:nth-child(4) .watched") == ["¬d", "¬c"]
    assert texts(page, "#trail .label") == ["level 1", "level 2"]
    assert page.locator("#graph .cut").count() == 0
    assert press(page, "ArrowRight") == "Learn ¬a ∨ ¬e ∨ ¬f"
    assert sorted(texts(page, "#graph .in-clause title")) == ["a", "e", "f"]
    assert page.locator("#graph .crossing").count() == 5
    assert press(page, "ArrowRight") == "Backjump from level 2 to level 1"
    assert sorted(texts(page, "#clauses .learned .literal")) == ["¬a", "¬e", "¬f"]
    assert texts(page, "#tree .node title") == ["✗", "a", "g", "root"]
    assert page.locator("#tree .jump").count() == 1
    assert press(page, "End") == "Satisfiable"
    assert press(page, "Shift+ArrowLeft") == "Conflict in c4"
    assert texts(page, "#clauses .learned") == []
    assert press(page, "Home", "ArrowLeft") == "Start with 6 clauses"


def test_the_options_change_the_run(visit):
    page = visit(textbook(learning="decision"))
    assert press(page, "Shift+ArrowRight", "ArrowRight") == "Learn ¬a ∨ ¬g"
    page = visit(textbook(algorithm="dpll"))
    assert press(page, "Shift+ArrowRight", "ArrowRight") == "Flip to ¬a"


def test_the_buttons_and_the_layout_work_on_a_phone(visit):
    page = visit(textbook(algorithm="cdcl"), width=360)
    page.click("#conflict")
    page.click("#forward")
    page.click("#graph-panel .enlarge")
    assert page.inner_text("#story strong") == "Learn ¬a ∨ ¬e ∨ ¬f"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_flex_shows_its_bias_order_and_clauses(visit):
    cube = [[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)]
    page = visit(backjump.explain(cube, algorithm="pure-flex", branching="first", names="xyz"))
    assert texts(page, "#bias .literal") == ["¬x", "¬y", "¬z"]
    assert press(page, "Shift+ArrowRight", "ArrowRight", "ArrowRight") == "Add x ∨ y to Γ as L1"
    assert texts(page, "#bias .literal") == ["¬x", "y", "¬z"]
    assert texts(page, "#order .row") == ["x<y"]
    assert texts(page, "#gamma .literals") == ["¬x⇒y"]


def test_names_and_comments_stay_text(visit, tmp_path):
    markup = "</script><img src=x onerror=alert(1)> <!-- $run & \u2028."
    path = tmp_path / "a&amp;$b 'c'.cnf"
    path.write_text(f"c {markup}\np cnf 2 1\n1 2 0\n", encoding="utf-8")
    page = visit(backjump.explain(path, names=[markup], decisions=[1]))
    assert page.text_content("h1") == path.name
    assert page.text_content("#comments pre") == markup
    press(page, "ArrowRight")
    assert page.text_content("#story strong") == f"Decide {markup}"
    assert page.locator("img").count() == 0


def test_a_cut_run_says_so(visit):
    page = visit(backjump.explain(pigeonhole(9, 8), max_steps=60))
    assert "cut after 60 steps" in page.inner_text("#cut")
    press(page, "End")
    assert "The run is cut here" in page.inner_text("#story")


def test_the_page_works_inside_a_notebook(tab):
    tab.goto("about:blank")
    tab.set_content(textbook()._repr_html_())
    frame = tab.frame_locator("iframe")
    frame.locator("#conflict").click()
    assert frame.locator("#story strong").inner_text() == "Conflict in c4"


def odd_runs():
    yield backjump.explain([])
    yield backjump.explain([[1, -1], [], [2]])
    yield backjump.explain([[1], [-1, 2], [-2]])
    yield backjump.explain(TEXTBOOK, assumptions=[7, 1, 9])
    yield backjump.explain(TEXTBOOK, algorithm="dpll", pure_literals=True)
    rng = Random(0)
    for algorithm in ("cdcl", "dpll", "flex", "pure-flex"):
        yield backjump.explain(random_formula(rng, 7, 45, (3,)), **random_parts(rng, algorithm))


def test_every_step_of_every_kind_of_run_can_be_drawn(visit):
    every_step = """(steps) => Array.from({ length: steps + 1 }, () => {
        const markup = document.querySelector("main").innerHTML + story.innerHTML;
        forward.click();
        return /undefined|NaN|null/.test(markup);
    })"""
    for explanation in odd_runs():
        page = visit(explanation)
        assert not any(page.evaluate(every_step, explanation.steps))
        assert page.inner_text("#position") == f"step {explanation.steps} of {explanation.steps}"
