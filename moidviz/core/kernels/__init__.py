"""Compiled functions on bare numbers."""
