"""Hansho: the bot proposes; people decide."""
