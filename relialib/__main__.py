if __name__ == "__main__":
    from relialib_compendium.runner.cli import main

    raise SystemExit(main())
