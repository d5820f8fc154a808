"""Controls plus a matplotlib drawing function make a live figure. Nothing here knows statistics."""
