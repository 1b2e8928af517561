"""`/hq log` and `/hq review`: the record and the after-action report, as files in an officer's DM."""

from hansho.slack.record import files, log, review
from hansho.slack.routes import Routes

routes = Routes()
routes.include([files.routes, log.routes, review.routes])
