"""What takes more than one solve: runners-up, and the lightest of equally good sets."""
