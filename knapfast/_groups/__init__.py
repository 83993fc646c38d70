"""Groups of options: their normal form, their hulls and their lightest choice."""
