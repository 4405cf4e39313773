"""Reads the default CSV with no options, and prints as means.R does."""

import sys

import pandas

chains = pandas.read_csv(sys.argv[1]).drop(columns="draw").groupby("chain")
for name, means in chains.mean().items():
    print("pandas", name, means.mean(), means.sem())
