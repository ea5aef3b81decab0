"""What the user has open, and its pictures as plain data. No Qt."""
