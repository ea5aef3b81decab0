"""Pictures as plain float64 data, which any back end can draw."""
