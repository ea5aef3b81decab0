"""The window. It draws and takes input, and computes nothing."""
