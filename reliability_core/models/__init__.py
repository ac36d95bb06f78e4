"""The curve families, and curves made from them."""
