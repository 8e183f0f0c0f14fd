"""Fits SIR on a network to daily infections with pyABC and EoN. Prints the seconds, the simulations, and the rate's posterior deviation."""
import logging
import sys
import tempfile
import time

import EoN
import networkx
import numpy
import pyabc

logging.getLogger("ABC").setLevel(logging.ERROR)
graph = networkx.read_edgelist(sys.argv[1], nodetype=int)
graph.add_nodes_from(range(int(sys.argv[2])))
budget = int(sys.argv[3])
counts = numpy.array(sys.argv[4:], dtype=float)
days = numpy.arange(1, len(counts) + 1)


def simulate(rates):
    first = numpy.random.choice(len(graph), 10, replace=False).tolist()
    times, susceptible, _, _ = EoN.fast_SIR(graph, rates["spread"], rates["recovery"], initial_infecteds=first, tmax=days[-1])
    left = susceptible[numpy.searchsorted(times, days, side="right") - 1]
    return {"roots": numpy.sqrt(-numpy.diff(left, prepend=len(graph)))}


numpy.random.seed(1)
prior = pyabc.Distribution(spread=pyabc.RV("uniform", 0, 0.5), recovery=pyabc.RV("uniform", 0, 1))
fit = pyabc.ABCSMC(simulate, prior, pyabc.AdaptivePNormDistance(p=2), population_size=200, sampler=pyabc.SingleCoreSampler())
with tempfile.TemporaryDirectory() as folder:
    fit.new(f"sqlite:///{folder}/fit.db", {"roots": numpy.sqrt(counts)})
    started = time.perf_counter()
    history = fit.run(max_total_nr_simulations=budget)
    seconds = time.perf_counter() - started
    draws, weights = history.get_distribution()
    print(seconds, history.total_nr_simulations, numpy.sqrt(numpy.cov(draws["spread"], aweights=weights)))
