"""The Japan Meteorological Agency's XML telegrams, and the Atom feeds that list them."""

from hansho.sources.jma.ports import FeedMemory, FeedSink
from hansho.sources.jma.products import FEEDS
from hansho.sources.jma.reader import FeedReader
from hansho.sources.jma.telegram import TELEGRAM_LIMIT, Telegram, read_telegram

__all__ = ["FEEDS", "TELEGRAM_LIMIT", "FeedMemory", "FeedReader", "FeedSink", "Telegram", "read_telegram"]
