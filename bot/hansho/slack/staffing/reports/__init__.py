"""Field reports, damage totals and mutual aid in Slack."""

from hansho.slack.routes import Routes
from hansho.slack.staffing.reports import aid, cards, damage, filing

routes = Routes()
routes.include(each.routes for each in (filing, cards, damage, aid))
