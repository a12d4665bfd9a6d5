"""Measures fapdc beside its peers. See the guide nbs/guides/20_benchmarks.ipynb."""
