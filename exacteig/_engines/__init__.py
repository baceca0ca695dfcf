"""The methods that evaluate a law. Each implements `Law`."""
