"""Conics, solvers and bounds. Knows no file, name or widget."""
