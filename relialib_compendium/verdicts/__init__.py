"""A paper's claims, the rules that judge them, and the ledger that a notebook keeps."""
