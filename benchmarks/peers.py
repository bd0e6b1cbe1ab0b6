"""The benchmark's work, as each peer's documentation would have it done."""

import niapy.algorithms.basic
import niapy.problems
import niapy.task
import openturns as ot
import pystra

ot.TBB.SetThreadsNumber(1)


def cubic(x1, x2):
    return 18.46 - 7.48 * x1 / x2**3


def ot_event(name):
    if name == "cubic":
        g = ot.SymbolicFunction(["x1", "x2"], ["18.46 - 7.48 * x1 / x2^3"])
        marginals = [ot.Normal(10, 2), ot.Normal(2.5, 0.375)]
    else:
        formula = "370 - 6 * 50000 * L / (b^2 * h) - 6 * 25000 * L / (b * h^2)"
        g = ot.SymbolicFunction(["b", "h", "L"], [formula])
        length = ot.LogNormalMuSigma(2500, 300).getDistribution()
        marginals = [ot.Normal(100, 15), ot.Normal(200, 20), length]
    x = ot.RandomVector(ot.JointDistribution(marginals))
    return ot.ThresholdEvent(ot.CompositeRandomVector(g, x), ot.LessOrEqual(), 0.0)


def ot_monte_carlo(name, n, block):
    algorithm = ot.ProbabilitySimulationAlgorithm(ot_event(name), ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(n // block)
    algorithm.setMaximumCoefficientOfVariation(-1.0)
    algorithm.setMaximumStandardDeviation(-1.0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def ot_form(solver):
    optimiser = solver()
    optimiser.setStartingPoint([10, 2.5])
    algorithm = ot.FORM(optimiser, ot_event("cubic"))
    algorithm.run()
    return algorithm.getResult().getHasoferReliabilityIndex()


def pystra_form():
    model, variables = pystra.StochasticModel(), [("x1", 10, 2), ("x2", 2.5, 0.375)]
    add = model.add_variable if hasattr(pystra, "FORM") else model.addVariable
    for variable in variables:
        add(pystra.Normal(*variable))
    if hasattr(pystra, "FORM"):
        return pystra.FORM(model, pystra.LimitState(cubic)).run().beta
    form = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(cubic))
    form.run()
    return form.getBeta()


FORMS = {
    f"Pystra {pystra.__version__}": pystra_form,
    "OpenTURNS, Abdo-Rackwitz": lambda: ot_form(ot.AbdoRackwitz),
    "OpenTURNS, Cobyla": lambda: ot_form(ot.Cobyla),
}


class Penalised(niapy.problems.Problem):
    def _evaluate(self, u):
        return u @ u + 500 * cubic(10 + 2 * u[0], 2.5 + 0.375 * u[1]) ** 2


def niapy_bat():
    """One run of 50 bats; returns the number of evaluations."""
    task = niapy.task.Task(Penalised(2, -5, 5), max_evals=15_000)
    niapy.algorithms.basic.BatAlgorithm(50, seed=1).run(task)
    return task.evals
