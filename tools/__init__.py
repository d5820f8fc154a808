"""Helpers for developing the course. They are not installed."""
