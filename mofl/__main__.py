from mofl.cli import main

raise SystemExit(main())
