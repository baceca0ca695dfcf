"""Approximate laws: Tracy-Widom or a gamma law, centred and scaled."""
