"""A planner's list of orders, with a fleet and travel from flags or files."""
