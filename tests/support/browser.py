"""Pages in the Chromium on PATH. A test module takes the fixture with `open_page = browser.open_page`."""

import shutil

import pytest

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 390, "height": 844}

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_PATIENCE_MS = 20_000


@pytest.fixture
async def open_page():
    """`await open_page(url, PHONE)` gives a Playwright page.

    The test fails if a script throws, or if the page tries to load anything from another origin.
    """
    executable = next(filter(None, map(shutil.which, _NAMES)), None)
    if executable is None:
        pytest.skip("there is no chromium on PATH, so the page cannot be opened")
    api = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
    api.expect.set_options(timeout=_PATIENCE_MS)
    troubles = []

    async with api.async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=executable, args=_FLAGS)

        async def open_(url, viewport=DESKTOP, **options):
            origin = "/".join(url.split("/")[:3]) + "/"
            page = await browser.new_page(
                viewport=viewport, locale="ja-JP", reduced_motion="reduce", **options
            )
            page.set_default_timeout(_PATIENCE_MS)
            page.on("pageerror", lambda error: troubles.append(error.stack))
            page.on("request", lambda request: request.url.startswith(origin) or troubles.append(request.url))
            page.on(
                "console", lambda line: "Content Security Policy" in line.text and troubles.append(line.text)
            )
            await page.goto(url)
            return page

        yield open_
        await browser.close()
    assert troubles == []
