"""``python -m moidviz``."""

import sys

from moidviz.cli.main import main

sys.exit(main())
