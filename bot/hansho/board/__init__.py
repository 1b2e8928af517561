"""The read-only display for the wall of the headquarters' room. It needs nothing from Slack."""

from hansho.board.routes import Board

__all__ = ["Board"]
