"""The public functions and their result types. The work on numbers is in _model."""
