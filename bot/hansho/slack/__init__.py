"""Everything that speaks to Slack: handlers, cards, the connection and the paced sender."""
