"""What a call returns, reports and raises."""
