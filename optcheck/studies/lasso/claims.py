"""Lab 5's claims. The one about γ has three parts, which are judged apart."""

from ..claim import SAME, Claim, decide, spread
from ..measurements import distinct, median, where
from ..words import listing, number, span
from .runs import GAMMAS, INNER_TOLS, LAMBDAS, Run

_MUCH = 5
_NOTICEABLE = 1.05


def _by_gamma(runs: list[Run], field: str) -> dict[float, float]:
    """For each ε, the field at the larger γ over that at the smaller."""
    small, large = (where(runs, gamma=gamma) for gamma in GAMMAS)
    return {
        eps: median(large, field, inner_tol=eps) / median(small, field, inner_tol=eps)
        for eps in INNER_TOLS
    }


def _by_inner_tol(runs: list[Run], field: str) -> dict[int, float]:
    """For each γ, the field at the smaller ε over that at the larger."""
    loose, tight = (where(runs, inner_tol=eps) for eps in INNER_TOLS)
    return {g: median(tight, field, gamma=g) / median(loose, field, gamma=g) for g in GAMMAS}


def larger_gamma(runs: list[Run]) -> list[Claim]:
    outer, newton, seconds = (_by_gamma(runs, field) for field in ("outer", "newton", "seconds"))
    each = [newton[eps] / outer[eps] for eps in INNER_TOLS]
    change = f"Going from γ = {GAMMAS[0]} to {GAMMAS[1]} multiplies"
    return [
        decide(
            "A larger γ means fewer outer iterations.",
            {eps: ratio < 1 for eps, ratio in outer.items()},
            "ε is {}",
            f"{change} them by {span(outer.values())}.",
        ),
        decide(
            "A larger γ means more inner iterations.",
            {"for each outer step": min(each) > 1, "in all": min(newton.values()) > 1},
            "they are counted {}",
            f"""{change} the Newton steps of one outer step by {span(each)}, and their total by
            {span(newton.values())}.""",
        ),
        decide(
            "A larger γ takes about the same time.",
            {eps: spread([1, ratio]) <= SAME for eps, ratio in seconds.items()},
            "ε is {}",
            f"{change} the time by {span(seconds.values())}. A factor of {SAME} is allowed.",
        ),
    ]


def smaller_inner_tol(runs: list[Run]) -> Claim:
    seconds, newton, gap = (_by_inner_tol(runs, field) for field in ("seconds", "newton", "gap"))
    return decide(
        "A smaller ε costs time and adds no final accuracy.",
        # Newton steps all cost the same, and unlike the time they do not vary from run to run.
        {g: newton[g] >= _NOTICEABLE and gap[g] >= 1 / SAME for g in GAMMAS},
        "γ is {}",
        f"""Going from ε = {number(INNER_TOLS[0])} to {number(INNER_TOLS[1])} multiplies the Newton
        steps by {span(newton.values())}, the time by {span(seconds.values())} and the final gap by
        {span(gap.values())}.""",
    )


def n_matters_more(runs: list[Run]) -> Claim:
    (few, many), (short, long) = distinct(runs, "n"), distinct(runs, "m")
    by_m, by_n = {}, {}
    for lam in LAMBDAS:
        middle = median(runs, "seconds", n=few, m=long, lam=lam)
        by_m[lam] = middle / median(runs, "seconds", n=few, m=short, lam=lam)
        by_n[lam] = median(runs, "seconds", n=many, m=long, lam=lam) / middle
    return decide(
        "n matters much more than m.",
        {lam: by_n[lam] >= _MUCH * by_m[lam] for lam in LAMBDAS},
        "λ is {}",
        f"""Multiplying m by {long // short} multiplies the time by {span(by_m.values())}, and
        multiplying n by {many // few} by {span(by_n.values())}. “Much more” is taken as {_MUCH}
        times. AᵀA is formed once, in mn² operations, and each Newton step then costs n³/3.""",
    )


def lambda_hardly_matters(runs: list[Run]) -> Claim:
    counts = {
        f"({r.n}, {r.m})": [median(runs, "newton", n=r.n, m=r.m, lam=lam) for lam in LAMBDAS]
        for r in runs
    }
    parts = (f"{number(a)} to {number(b)} at {size}" for size, (a, b) in counts.items())
    return decide(
        "λ hardly matters.",
        {size: spread(pair) <= SAME for size, pair in counts.items()},
        "(n, m) is {}",
        f"""Going from λ = {LAMBDAS[0]} to {LAMBDAS[1]} takes the Newton steps from
        {listing(parts)}. A factor of {SAME} is allowed.""",
    )


def judge(tuning: list[Run], scaling: list[Run]) -> list[Claim]:
    return [
        *larger_gamma(tuning),
        smaller_inner_tol(tuning),
        n_matters_more(scaling),
        lambda_hardly_matters(scaling),
    ]
