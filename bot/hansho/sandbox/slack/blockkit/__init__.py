"""Block Kit's structure and limits, as pure functions that list what Slack would reject."""

from hansho.sandbox.slack.blockkit.checks import attachment_problems, block_problems, view_problems

__all__ = ["attachment_problems", "block_problems", "view_problems"]
