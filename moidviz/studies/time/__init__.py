"""How a pair changes in time."""
