"""Quick forms for what no source feeds."""

from hansho.slack.entry import bulletins, readings, risk
from hansho.slack.routes import Routes

routes = Routes()
routes.include(each.routes for each in (readings, risk, bulletins))
