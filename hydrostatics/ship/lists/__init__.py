"""Lists that people keep in spreadsheets: weights, and what wind panels share with them."""
