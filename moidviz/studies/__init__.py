"""Long jobs made of core calls. Each is a generator of ``Progress``, so it can be stopped."""
