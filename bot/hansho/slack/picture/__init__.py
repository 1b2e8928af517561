"""The picture in Slack: status, rivers, reasons."""

from hansho.slack.routes import Routes
from hansho.slack.scene import Card

routes = Routes()
routes.card("status")(lambda scene, message: Card.saying("status"))
routes.card("hydrograph")(lambda scene, message: None)
