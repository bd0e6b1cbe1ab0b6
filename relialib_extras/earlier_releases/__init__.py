"""What only the notebooks of earlier releases need."""
