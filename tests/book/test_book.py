"""`course book` writes a site that stands alone, and overwrites no one's work."""

import shutil
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from course import CourseError
from course.book import _site, build
from tests.browser.jupyterlab import chromium

LESSON = "notebooks/03_butterworth.html"


def write(out, *, solutions=False, running=""):
    """Build the book. To save time, only the lesson `running` is run; the rest are as stored."""
    run = _site.run

    def run_one(notebook, name, caption):
        if name == running:
            for cell in notebook.cells:
                cell.get("outputs", []).clear()
            run(notebook, name, caption)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_site, "run", run_one)
        return build(out, solutions=solutions, say=lambda _: None)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("le livre été")
    return write(out, running="notebooks/03_butterworth.ipynb").parent


@pytest.fixture(scope="module")
def pages(site):
    return {
        path.resolve(): BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        for path in site.rglob("*.html")
    }


def test_every_link_stays_in_the_site_and_resolves(pages):
    assert len(pages) == 1 + 12 + 11
    ids = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in pages.items()}
    for path, soup in pages.items():
        for tag in soup.select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag["src"])
            if link.scheme == "data":
                continue
            assert not link.scheme, (path.name, link)
            target = (path.parent / link.path).resolve() if link.path else path
            assert target.is_file(), (path.name, link)
            assert not link.fragment or unquote(link.fragment) in ids[target], (path.name, link)


def test_next_leads_through_every_page_and_previous_leads_back(site, pages):
    path = (site / "notebooks/00_start_here.html").resolve()
    seen = [path]
    while following := pages[path].select_one("a[rel=next]"):
        path = (path.parent / following["href"]).resolve()
        assert (path.parent / pages[path].select_one("a[rel=prev]")["href"]).resolve() == seen[-1]
        seen.append(path)
    assert len(set(seen)) == len(pages) - 1


def test_a_lesson_has_its_stills_sound_and_folded_answers(site, pages):
    lesson = pages[(site / LESSON).resolve()]
    assert lesson.get_text().count("A still picture of the lab.") == 2
    assert all(image["alt"] for image in lesson.select("img"))
    assert lesson.select("audio[controls]") and not lesson.select("audio[autoplay]")
    answers = [tag for tag in lesson.select("summary") if tag.get_text() == "Answer"]
    assert len(answers) == lesson.get_text().count("Quick check.") > 0


def test_solutions_appear_only_when_asked_for(site, pages, tmp_path):
    assert not (site / "solutions").exists()
    assert not any("homework.load" in soup.get_text() for soup in pages.values())
    write(tmp_path, solutions=True)
    assert len(list(tmp_path.glob("solutions/*.html"))) == 11
    (tmp_path / "CNAME").write_text("mine", encoding="utf-8")
    write(tmp_path)
    assert not list(tmp_path.glob("solutions/*"))
    assert (tmp_path / "CNAME").read_text(encoding="utf-8") == "mine"


def test_other_work_is_refused_and_kept(site, tmp_path):
    (tmp_path / "index.html").write_text("mine", encoding="utf-8")
    with pytest.raises(CourseError, match="not an earlier book"):
        write(tmp_path)
    with pytest.raises(CourseError, match="is a file"):
        write(tmp_path / "index.html")
    edited = shutil.copytree(site, tmp_path / "copy") / LESSON
    edited.write_text("my edit", encoding="utf-8")
    with pytest.raises(CourseError, match=r"03_butterworth\.html was changed"):
        write(tmp_path / "copy")
    assert edited.read_text(encoding="utf-8") == "my edit"


@pytest.mark.browser
def test_mathematics_renders_offline_and_fits_a_phone(site, needs_browser):
    with needs_browser(chromium()) as browser:
        page = browser.new_context(offline=True, viewport={"width": 375, "height": 700}).new_page()
        for path in sorted(site.glob("notebooks/*.html")):
            page.goto(path.as_uri())
            page.evaluate("MathJax.startup.promise")
            assert page.locator("mjx-container svg").count() > 5, path.name
            assert page.locator("[data-mjx-error]").count() == 0, path.name
            assert "$" not in page.inner_text("main"), path.name
            assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name
