import re

import pytest
from PySide6.QtCore import Qt, QUrl

from engine.notices import version
from gui.help.about import AboutWindow
from gui.help.manual import ManualWindow, manual_folder
from gui.help.typesetting import anchor_of

PAGES = sorted(manual_folder().glob("*.md"))


@pytest.fixture
def manual(user):
    user.press(Qt.Key.Key_F1)
    return user.window.findChild(ManualWindow)


def test_the_manual_has_every_page(manual):
    assert manual.titles.count() == len(PAGES) - 1  # Less the contents.


def test_the_list_of_pages_is_padded_from_the_start(manual):
    titles = manual.titles
    first, second = (titles.visualItemRect(titles.item(row)) for row in (0, 1))
    assert first.height() >= titles.fontMetrics().height() + 10
    assert second.top() > first.bottom()
    assert not titles.horizontalScrollBar().isVisible()


def test_a_link_leads_to_its_heading(manual):
    manual.follow(QUrl("architecture.md#glossary"))
    assert manual.titles.currentItem().text() == "Architecture"
    assert manual.page.verticalScrollBar().value() > 0


def test_searching_leaves_the_pages_that_have_the_words(manual):
    manual.search.setText("ruin-and-recreate")
    titles = [manual.titles.item(row) for row in range(manual.titles.count())]
    assert "Architecture" in [title.text() for title in titles if not title.isHidden()]
    assert titles[0].isHidden()
    assert manual.page.textCursor().selectedText().lower() == "ruin-and-recreate"


@pytest.mark.parametrize(
    "page", [*PAGES, manual_folder().parent / "README.md"], ids=lambda page: page.name
)
def test_no_link_of_the_manual_is_broken(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), f"{name}#{anchor}"


def test_about_has_the_version_and_each_librarys_licence(user):
    user.window.commands["about"].trigger()
    about = user.window.findChild(AboutWindow)
    assert about.heading.text() == f"Fleetdesk {version()}"
    for name, words in (("Maps", "OpenStreetMap"), ("Qt", "Lesser"), ("numpy", "Redistribution")):
        about.titles.setCurrentItem(about.titles.findItems(name, Qt.MatchFlag.MatchStartsWith)[0])
        assert words in about.text.toPlainText()
    assert not about.titles.findItems("pytest", Qt.MatchFlag.MatchStartsWith)
