"""Makes the outlets that a headquarters has turned on."""

from pathlib import Path

import aiohttp

from hansho.language import Words
from hansho.outlets.cap import CapOutlet
from hansho.outlets.cap_store import CapStore
from hansho.outlets.outlet import Outlet
from hansho.outlets.settings import OutletSettings
from hansho.outlets.webhook import WebhookOutlet


def build_outlets(
    settings: OutletSettings,
    session: aiohttp.ClientSession,
    cap_store: CapStore,
    words: Words | None = None,
    base: Path = Path(),
) -> dict[str, Outlet]:
    """`words` is the language of failures. `base` is the site file's folder."""
    words = words or Words()
    outlets: dict[str, Outlet] = {}
    if settings.mail:
        from hansho.outlets.mail import MailOutlet  # A site without mail does not load its libraries.

        outlets["mail"] = MailOutlet(settings.mail, words, base)
    if settings.webhook:
        outlets["webhook"] = WebhookOutlet(settings.webhook, session, words)
    if settings.cap.enabled:
        outlets["cap"] = CapOutlet(settings.cap, cap_store, words)
    return outlets
