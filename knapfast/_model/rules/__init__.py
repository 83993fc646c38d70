"""The sets that the rules allow, and what takes several solves: runners-up, and the lightest."""
