"""What must be done by when: the plan's deadlines, and the milestones that some are counted from."""
