"""Solving one instance: run a method, evaluate its schedule, and compare the methods."""
