"""Screening a catalogue against one orbit, or against itself."""
