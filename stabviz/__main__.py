"""``python -m stabviz`` is the ``stabviz`` command."""

import sys

from stabviz.cli import main

sys.exit(main())
