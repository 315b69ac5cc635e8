"""The manual's links, and its indexes of the studies and the cases."""

import re

from dev.validation import document
from dev.validation.studies import STUDIES
from harness import CASES, ROOT

PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), CASES / "README.md",
         *CASES.glob("*/README.md")]


def read(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    """As GitHub makes them of the headings."""
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall("^#+ (.*)", read(page), re.MULTILINE)}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_leads_to_a_file_and_a_heading():
    links = [(page, link) for page in PAGES
             for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", read(page))]
    assert len(links) > 200
    assert [f"{page.relative_to(ROOT)}: {link}" for page, link in links
            if not leads_somewhere(page, link)] == []


def test_every_study_is_on_one_page_and_in_that_pages_row_of_the_index():
    docs = ROOT / "docs"
    rows = read(docs / document.INDEX).splitlines()
    for name in STUDIES:
        page, _ = document.find_section(docs, name)
        begin, _ = document.markers(name)
        assert sum(read(other).count(begin) for other in PAGES) == 1, name
        assert any(f"(validation/{page.name})" in row and f"`{name}`" in row for row in rows), name


def test_every_folder_of_cases_is_in_their_index():
    listed = re.findall(r"\]\((\w+)/README.md\)", read(CASES / "README.md"))
    assert set(listed) == {case.parent.name for case in CASES.glob("*/*.nml")}
