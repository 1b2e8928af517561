"""Drills in Slack."""

from hansho.slack.drills import cards, commands, injecting
from hansho.slack.routes import Routes

routes = Routes()
routes.include(each.routes for each in (cards, commands, injecting))
