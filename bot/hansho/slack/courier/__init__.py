"""The paced sender, which gets the outbox into a Slack workspace."""

from hansho.slack.courier.drawing import Drawing
from hansho.slack.courier.pacing import Pace
from hansho.slack.courier.slack_courier import SlackCourier

__all__ = ["Drawing", "Pace", "SlackCourier"]
