"""How well a MOID is known."""
