"""The benchmark's work, as each peer's documentation would have it done."""

import niapy.algorithms.basic
import niapy.problems
import niapy.task
import numpy as np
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


def ot_simulation(event, experiment, n, block, cov=-1.0):
    algorithm = ot.ProbabilitySimulationAlgorithm(event, experiment)
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(n // block)
    algorithm.setMaximumCoefficientOfVariation(cov)
    algorithm.setMaximumStandardDeviation(-1.0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def ot_monte_carlo(name, n, block):
    return ot_simulation(ot_event(name), ot.MonteCarloExperiment(), n, block)


OT_FAMILIES = {
    "LogNormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    "Gumbel": lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
    "Normal": ot.Normal,
}
PYSTRA_FAMILIES = {"LogNormal": pystra.Lognormal, "Gumbel": pystra.Gumbel, "Normal": pystra.Normal}


def ot_failure(g, variables):
    """The event that a NumPy g fails, which it evaluates in batches."""

    def on_rows(sample):
        return g(**dict(zip(variables, np.asarray(sample).T)))[:, None]

    function = ot.PythonFunction(len(variables), 1, func_sample=on_rows)
    marginals = [OT_FAMILIES[family](mean, std) for family, mean, std in variables.values()]
    x = ot.RandomVector(ot.JointDistribution(marginals))
    return ot.ThresholdEvent(ot.CompositeRandomVector(function, x), ot.LessOrEqual(), 0.0)


def ot_analysis(kind, g, variables):
    optimiser = ot.AbdoRackwitz()
    optimiser.setStartingPoint([mean for _, mean, _ in variables.values()])
    event = ot_failure(g, variables)
    algorithm = kind(optimiser, event)
    algorithm.run()
    return event, algorithm.getResult()


def ot_form(g, variables):
    return ot_analysis(ot.FORM, g, variables)[1].getHasoferReliabilityIndex()


def ot_sorm(g, variables):
    return ot_analysis(ot.SORM, g, variables)[1].getEventProbabilityBreitung()


def ot_importance_sampling(g, variables, cov):
    event, found = ot_analysis(ot.FORM, g, variables)
    density = ot.Normal(found.getStandardSpaceDesignPoint(), [1.0] * len(variables))
    experiment = ot.ImportanceSamplingExperiment(density)
    return ot_simulation(ot.StandardEvent(event), experiment, 10**7, 500, cov)


def ot_counting(g, variables, n):
    return ot_simulation(ot_failure(g, variables), ot.MonteCarloExperiment(), n, 10_000)


def pystra_form(g, variables):
    is_version_2 = hasattr(pystra, "FORM")
    model = pystra.StochasticModel()
    add = model.add_variable if is_version_2 else model.addVariable
    for name, (family, mean, std) in variables.items():
        add(PYSTRA_FAMILIES[family](name, mean, std))
    if is_version_2:
        return pystra.FORM(model, pystra.LimitState(g)).run().beta
    analysis = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(g))
    analysis.run()
    return analysis.getBeta()


class Penalised(niapy.problems.Problem):
    def _evaluate(self, u):
        return u @ u + 500 * cubic(10 + 2 * u[0], 2.5 + 0.375 * u[1]) ** 2


def niapy_bat():
    """One run of 50 bats; returns the number of evaluations."""
    task = niapy.task.Task(Penalised(2, -5, 5), max_evals=15_000)
    niapy.algorithms.basic.BatAlgorithm(50, seed=1).run(task)
    return task.evals
