"""Call-ups, deadlines and reports in Slack."""

from hansho.slack.routes import Routes
from hansho.slack.staffing import callups

routes = Routes()
routes.include(each.routes for each in (callups,))
