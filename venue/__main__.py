import sys

from venue.cli.main import main

sys.exit(main())
