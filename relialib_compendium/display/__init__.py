"""The tables and figures that a notebook shows."""
