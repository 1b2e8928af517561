"""Call-ups, deadlines and reports in Slack."""

from hansho.slack.routes import Routes
from hansho.slack.staffing import callups, deadlines, duty, reports, tellings

routes = Routes()
routes.include(each.routes for each in (callups, deadlines, duty, reports, tellings))
