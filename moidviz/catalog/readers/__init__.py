"""One module for each format. ``registry`` tells them apart by their content."""
