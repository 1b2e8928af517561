"""Saying that a press was taken, where no edit will show it."""

from hansho.slack.routes import Reply
from hansho.slack.scene import Card
from hansho.slack.visit import Visit


def recorded(visit: Visit) -> Reply:
    """A private copy of a card is never brought up to date, so a press on one needs an answer."""
    is_private = visit.body.get("container", {}).get("is_ephemeral")
    is_in_modal = (
        visit.body.get("type") == "block_actions" and visit.body.get("view", {}).get("type") == "modal"
    )
    return Card.saying(visit.words("callup.saved")) if is_private or is_in_modal else None
