"""Call-ups, deadlines and reports in Slack."""

from hansho.slack.routes import Routes

routes = Routes()
