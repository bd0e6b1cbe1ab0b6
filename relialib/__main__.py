from ._moved import moved

raise SystemExit(moved("relialib.runner.cli").main())
