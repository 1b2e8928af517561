"""Everything that the bot does in Slack."""

from hansho.slack import drills, entry, news, orders, picture, record, staffing
from hansho.slack.menu import add_menu
from hansho.slack.routes import Routes

ROUTES = Routes()
ROUTES.include(feature.routes for feature in (picture, orders, staffing, entry, drills, record, news))
add_menu(ROUTES)
