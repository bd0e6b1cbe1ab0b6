"""The committed results as pages to read, with nothing executed."""
