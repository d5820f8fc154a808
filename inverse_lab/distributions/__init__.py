"""Distributions. Each is its quantile function; its public names are in `inverse_lab` itself."""
