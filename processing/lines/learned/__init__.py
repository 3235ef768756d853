"""The default line method: a small network marks baselines, and geometry makes lines of them."""
