"""Quick forms for what no source feeds."""

from hansho.slack.routes import Routes

routes = Routes()
