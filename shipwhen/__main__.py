import sys

from shipwhen.cli import main

sys.exit(main())
