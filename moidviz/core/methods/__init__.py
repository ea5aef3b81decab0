"""The published methods, with their parameters, and how their answers are judged."""
