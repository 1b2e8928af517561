"""Deadlines, reports upward and the plan's steps in Slack."""

from hansho.slack.routes import Routes
from hansho.slack.staffing.deadlines import cards, confirming, milestones, steps

routes = Routes()
routes.include(each.routes for each in (cards, confirming, milestones, steps))
