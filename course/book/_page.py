"""One notebook as the body of a web page."""

import posixpath
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from traitlets.config import Config

TEMPLATES = Path(__file__).with_name("templates")
RICHEST_FIRST = [
    "text/html",
    "text/markdown",
    "image/svg+xml",
    "text/latex",
    "image/png",
    "text/plain",
]


@dataclass(frozen=True)
class Page:
    """A page of the book. `path` is from the site's root; `sections` are (anchor, heading)."""

    path: str
    title: str
    sections: tuple[tuple[str, str], ...]
    body: Markup


def page_path(notebook_path: str) -> str:
    """Return where a notebook's page goes."""
    return notebook_path.removesuffix(".ipynb") + ".html"


def convert(notebook: NotebookNode, path: str, published: Collection[str]) -> Page:
    """Return the page for the notebook at `path`. Links to unpublished notebooks become text."""
    html, _ = _exporter().from_notebook_node(notebook)
    soup = BeautifulSoup(html, "html.parser")
    for pilcrow in soup.select("a.anchor-link"):
        pilcrow.decompose()
    for heading in soup.select("h1, h2, h3, h4"):
        heading["id"] = unquote(str(heading.get("id", "")))
    for link in soup.select("a[href]"):
        target = urlsplit(str(link["href"]))
        if target.scheme or not target.path:
            continue
        if posixpath.normpath(posixpath.join(posixpath.dirname(path), target.path)) in published:
            link["href"] = target._replace(path=page_path(target.path)).geturl()
        else:
            link.unwrap()
    for table in soup.select("table"):
        table.wrap(soup.new_tag("div", attrs={"class": "wide"}))
    return Page(
        page_path(path),
        soup.select("h1")[0].get_text(),
        tuple((str(heading["id"]), heading.get_text()) for heading in soup.select("h2")),
        Markup(soup),
    )


@cache
def _exporter() -> HTMLExporter:
    cells = (TEMPLATES / "cells.html.j2").read_text(encoding="utf-8")
    config = Config({"NbConvertBase": {"display_data_priority": RICHEST_FIRST}})
    return HTMLExporter(config=config, template_name="basic", raw_template=cells)
