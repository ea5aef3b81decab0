"""Named objects: the bundled catalogue, the planets, and how users refer to them."""
