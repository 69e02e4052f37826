"""Reruns the experiments of Wyse, Friel and Latouche: python -m benchmarks.paper --help."""
