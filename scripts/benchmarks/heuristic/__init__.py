"""The parts of scripts/benchmark_heuristic.py."""
