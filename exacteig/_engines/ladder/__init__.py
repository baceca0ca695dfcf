"""The default engine: an O(n) recurrence in ball arithmetic. See docs/ladder.md."""
