"""Drills in Slack."""

from hansho.slack.routes import Routes

routes = Routes()
