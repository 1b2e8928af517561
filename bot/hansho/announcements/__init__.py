"""An approved order and a template become a text that fits its medium. No network, no clock."""

from hansho.announcements.announcement import Announcement, Text
from hansho.announcements.announcer import Announcer
from hansho.announcements.media import MEDIA, MediaLimits, media_for
from hansho.announcements.typed_text import placeholder_in

__all__ = ["MEDIA", "Announcement", "Announcer", "MediaLimits", "Text", "media_for", "placeholder_in"]
