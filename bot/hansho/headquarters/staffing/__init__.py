"""Call-ups, deadlines, duty outside office hours, and reports."""
