"""Call-ups in Slack."""

from hansho.slack.routes import Routes
from hansho.slack.staffing.callups import answers, cards, commands, lists, tally

routes = Routes()
routes.include(each.routes for each in (cards, commands, tally, answers, lists))
