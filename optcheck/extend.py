'''For teachers: problems, checks and whole tasks of your own, in one Python file.

    from optcheck.extend import Case, existing_task, expect

    newton = existing_task("newton")
    newton.problem("handout", f=f, grad=grad, hess=hess, x0=[-1.2, 1])

    @newton.check(Case(f=f, grad=grad, hess=hess, x0=[1.1, 1.1]), aspect="method")
    def quick(solve, case):
        """Near the minimiser it needs at most 8 steps."""
        expect(solve(case, max_iter=8).status == "converged")

`new_task` begins a task that optcheck does not have. An assignment names the file as its
`extension`, and a command with `--extension`. docs/extending.md builds one step by step.
'''

from typing import TYPE_CHECKING, Any

from .extension.loading import existing_task, new_task
from .shared_names import our_oracles

if TYPE_CHECKING:
    from oracles.suites.extend import Case, expect

__all__ = ["Case", "existing_task", "expect", "new_task"]


def __getattr__(name: str) -> Any:
    """Beside a student's own oracles.py, ours go by another name."""
    if name not in __all__:
        raise AttributeError(f"optcheck.extend has no {name}; it has {', '.join(__all__)}")
    return getattr(our_oracles("suites.extend"), name)
