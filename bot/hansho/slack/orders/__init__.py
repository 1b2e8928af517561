"""The life of an order in Slack."""

from hansho.slack.orders import (
    by_hand,
    checklist,
    deciding,
    editing,
    proposal_card,
    questions,
    reminders,
    shelters,
)
from hansho.slack.routes import Routes

routes = Routes()
routes.include(
    each.routes
    for each in (proposal_card, reminders, deciding, editing, by_hand, questions, shelters, checklist)
)
