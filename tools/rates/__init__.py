"""Measures how often `graycard validate` is wrong about real drivers' captures."""
