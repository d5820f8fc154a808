"""Checks of a student's function, and the mistakes that they recognise."""
