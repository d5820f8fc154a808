"""Other routes to a sample than applying Q to a uniform."""
