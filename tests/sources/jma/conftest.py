import pytest

from tests.support.feeds import watching


@pytest.fixture
async def watch():
    async with watching() as watch:
        yield watch


@pytest.fixture
async def running(watch):
    """A reader that has already seen the feeds, empty."""
    watch.server.feeds.update(extra=[], eqvol=[], regular=[])
    await watch.poll()
    return watch
