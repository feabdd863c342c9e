"""Solvers behind two narrow protocols, LP and MIP."""
