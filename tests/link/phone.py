"""Headless Chromium at the size of a phone."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)
SCREEN = {"width": 360, "height": 700}
PATIENCE_MS = 60_000

expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--no-proxy-server"])
        yield browser
        browser.close()


class Phone:
    def __init__(self, browser, url, **options):
        self.context = browser.new_context(
            viewport=SCREEN, is_mobile=True, has_touch=True, **options
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.asked, self.faults = [], []
        self.page.on("request", lambda request: self.asked.append(request.url))
        self.page.on("pageerror", self.faults.append)
        self.page.on("console", self._note_breach)
        self.page.goto(url)

    def _note_breach(self, message):
        if "Content Security Policy" in message.text:
            self.faults.append(message.text)

    def tap(self, *names):
        for name in names:
            self.page.get_by_role("button", name=name, exact=True).tap()

    def shows(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)
        expect(self.page.locator(selector)).to_be_visible()

    def look_again(self):
        """Spares the wait for the next poll."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def fits(self):
        too_wide = "all => all.some(part => part.scrollWidth > part.clientWidth)"
        return not self.page.locator("html, main").evaluate_all(too_wide)
