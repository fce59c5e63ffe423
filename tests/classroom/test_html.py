from xml.etree.ElementTree import fromstring

import pytest

from course._html import mathml, render


def test_aligned_is_a_table_with_its_columns_meeting():
    tree = fromstring(mathml(r"\begin{aligned} a &= 1 \\[4pt] b &= 2 \end{aligned}", True))
    cells = [("".join(cell.itertext()), cell.get("columnalign")) for cell in tree.iter("mtd")]
    assert cells == [("a", "right"), ("=1", "left"), ("b", "right"), ("=2", "left")]


def test_an_array_keeps_its_rules():
    tree = fromstring(mathml(r"\begin{array}{c|cc} a&b&c \\ \hline 1&2&3 \\ 4&5&6 \end{array}"))
    assert [row.get("class") for row in tree.iter("mtr")] == [None, "rule-above", None]
    assert [cell.get("class") for cell in tree.iter("mtd")][:3] == [None, "rule-left", None]


def test_signs_functions_and_capital_greek_are_set_as_in_tex():
    tree = fromstring(mathml(r"a - b = -2 \cos \Omega"))
    assert [mo.get("form") for mo in tree.iter("mo")] == [None, None, "prefix"]
    assert len(list(tree.iter("mspace"))) == 2
    assert list(tree.iter("mi"))[-1].get("mathvariant") == "normal"


@pytest.mark.parametrize(
    "markdown",
    [
        r"$\text{<script>}$",
        "<script>",
        r"$\href{javascript:x}{a}$",
        r"$\left( <script>$",
        "$$\n^<script>_\n$$",
    ],
)
def test_nothing_becomes_markup(markdown):
    assert "<script" not in render(markdown)
    assert "href" not in render(markdown)


def test_displayed_mathematics_may_follow_a_line_of_text():
    html = render("So\n$$\na\n- b\n$$\nand `$x$`.")
    assert html.count('<div class="math">') == html.count("<math") == 1
    assert "<code>$x$</code>" in html


def test_links_and_pictures_pass_through_the_callback():
    html = render("[a](keep) [b](drop) ![c](drop)", {"keep": "there"}.get)
    assert html.strip() == '<p><a href="there">a</a> <span>b</span> c</p>'
