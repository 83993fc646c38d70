"""From a model's numbers to the integer problem."""
