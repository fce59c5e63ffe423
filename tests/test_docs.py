"""The manual's commands and code run, and its links lead somewhere.

A page's fenced blocks run in order in one empty folder. `python` blocks share a namespace,
`sh` blocks hold `course` commands, and a block marked `file=NAME` is saved under that name.
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def runnable(page):
    return [
        (token.info, token.content)
        for token in tokens(page)
        if token.type == "fence" and (token.info in ("python", "sh") or " file=" in token.info)
    ]


def run_command(line):
    program, *arguments = shlex.split(line, comments=True)
    assert program == "course", f"an sh block holds only course commands: {line}"
    if arguments[0] == "start":
        arguments.append("--no-launch")
    done = subprocess.run(
        [sys.executable, "-m", "course", *arguments], capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for info, text in runnable(page):
        if " file=" in info:
            path = Path(info.partition(" file=")[2])
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        elif info == "python":
            exec(compile(text, page.name, "exec"), namespace)
        else:
            for line in text.splitlines():
                if line.strip() and not line.startswith("#"):
                    run_command(line)


def anchors(page):
    parsed = tokens(page)
    titles = [parsed[i + 1].content for i, t in enumerate(parsed) if t.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    inline = [child for token in tokens(page) for child in token.children or []]
    targets = [child.attrs.get("href") or child.attrs.get("src") for child in inline]
    return [unquote(target) for target in targets if target and "://" not in target]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_resolve(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor and target.suffix == ".md":
            assert anchor in anchors(target), link


def test_the_readme_lists_every_page():
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links(PAGES[0]))
