"""Lab 5: the LASSO by a barrier method."""

from dataclasses import dataclass
from itertools import product

from ... import plots
from ..measurements import median, outcomes, where
from ..page import Page
from ..panels import THEORY, panels, with_legend
from ..words import listing, marked, number
from . import claims, pitfalls
from .runs import GAMMAS, INNER_TOLS, LAMBDAS, TOL, Curves, Run, Setting, central_gaps, experiment

TITLE = "Lab 5. The LASSO by a barrier method"


@dataclass(frozen=True)
class Sizes:
    tuned: tuple[int, int]
    """(n, m) of the first experiment."""
    shapes: tuple[tuple[int, int], ...]
    instances: int
    budget: float = 0.25
    """Seconds for which a short run is repeated, to time it."""


DEFAULT = Sizes((100, 1000), ((10, 100), (10, 10000), (500, 10000)), 3)
FULL = Sizes((100, 1000), ((10, 100), (10, 10000), (1000, 10000)), 15)


def write(page: Page, sizes: Sizes) -> None:
    page.heading("Problem and method")
    page.text(
        """Minimise ½‖Ax − b‖² + λ‖x‖₁, where A has m rows and n columns. Bound each |xᵢ| by a new
        variable uᵢ, and replace those constraints by a barrier:"""
    )
    page.formulas(
        "φₜ(x, u) = t(½‖Ax − b‖² + λ1ᵀu) − Σ ln(u + x) − Σ ln(u − x)",
        "",
        "p = 1/(u + x)                 q = 1/(u − x)",
        "∇ₓ = tAᵀ(Ax − b) − p + q      ∇ᵤ = tλ1 − p − q",
        "∇ₓₓ = tAᵀA + diag(p² + q²)    ∇ᵤᵤ = diag(p² + q²)    ∇ₓᵤ = diag(p² − q²)",
    )
    page.text(
        f"""The start is x = 0, u = 1 and t = 1, which is strictly feasible and needs no phase I.
        The inner loop takes Newton steps by Cholesky, at most 0.99 of the way to the boundary and
        then shortened by Armijo's rule, until ‖∇φ‖² is ε times its first value. (If the last outer
        step fell behind the central path, it centres in full.) Then t ← γt. The outer loop ends
        when this duality gap is below {number(TOL)}:"""
    )
    page.formulas("r = Ax − b    μ = min(1, λ/‖Aᵀr‖∞)·r    gap = ½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ")
    page.text(
        f"""Sizes: (n, m) = {sizes.tuned} for γ and ε, and {listing(sizes.shapes)} for the sizes.
        A is standard normal, and b = Ax plus noise of deviation 0.1, where 30% of x is standard
        normal and the rest is 0. Tables give medians of {sizes.instances} instances, and figures
        the first of them. Times are processor times, and differ from run to run and from machine
        to machine."""
    )

    page.heading("γ and the inner tolerance ε")
    page.text(
        f"""Here λ = {LAMBDAS[1]}. On the central path f − f* ≤ 2n/t, which is dashed: each outer
        step divides that bound by γ. In the first panel, curves that differ only in ε can hide each
        other."""
    )
    settings = {
        f"γ = {gamma}, ε = {number(eps)}": Setting(*sizes.tuned, LAMBDAS[1], gamma, eps)
        for gamma, eps in product(GAMMAS, INNER_TOLS)
    }
    tuning = _experiment(page, "tuning", settings, sizes)

    page.heading("Sizes and λ")
    page.text(f"Here γ = {GAMMAS[0]} and ε = {number(INNER_TOLS[0])}.")
    settings = {
        f"n = {n}, m = {m}, λ = {lam}": Setting(n, m, lam)
        for (n, m), lam in product(sizes.shapes, LAMBDAS)
    }
    scaling = _experiment(page, "sizes", settings, sizes)
    page.conclude(claims.judge(tuning, scaling))
    pitfalls.write(page)


def _experiment(page: Page, name: str, settings: dict[str, Setting], sizes: Sizes) -> list[Run]:
    runs, curves = experiment(page, name, list(settings.values()), sizes.instances, sizes.budget)
    page.records(name, runs)
    labelled = {marked(label, outcomes(runs, **vars(s))): s for label, s in settings.items()}
    _figure(page, name, labelled, curves)
    rows = []
    for label, setting in labelled.items():
        own = where(runs, **vars(setting))
        outer, newton, seconds, gap = (
            median(own, field) for field in ("outer", "newton", "seconds", "gap")
        )
        rows.append([label, outer, newton, 1000 * seconds, gap])
    page.table(["Setting", "Outer steps", "Newton steps", "Milliseconds", "Final gap"], rows)
    return runs


def _figure(page: Page, name: str, settings: dict[str, Setting], curves: Curves) -> None:
    tracks = {label: curves[setting] for label, setting in settings.items()}
    page.curves(f"{name}-curves", ["newton", "seconds", "gap"], tracks)
    figure, axes = panels(3, 4.4, sharey=True)
    longest = max(map(len, tracks.values())) - 1
    outer = {label: track[:, 2] for label, track in tracks.items()}
    plots.convergence(outer, tol=TOL, xlabel="outer steps", ylabel="duality gap", ax=axes[0])
    for column, (ax, xlabel) in enumerate(zip(axes[1:], ("Newton steps", "seconds"), strict=True)):
        runs = {label: (track[:, column], track[:, 2]) for label, track in tracks.items()}
        plots.convergence(runs, tol=TOL, xlabel=xlabel, ylabel="", ax=ax)
    if len({setting.n for setting in settings.values()}) > 1:
        axes[2].set_xscale("log")

    # Settings that differ only in ε, m or λ share a bound.
    limits = axes[0].get_ylim()
    for setting in {(s.n, s.gamma): s for s in settings.values()}.values():
        axes[0].plot(*central_gaps(setting, longest), label="2n/t", zorder=1, **THEORY)
    axes[0].set_ylim(limits)
    page.figure(name, with_legend(figure), "The gap against outer steps, Newton steps and time")
