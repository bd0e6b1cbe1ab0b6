"""What no paper needs. The three papers run with this package deleted."""
