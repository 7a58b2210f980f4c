"""The one search behind `check` and `audit`: sources, budget, judging, shrinking and confirming."""
