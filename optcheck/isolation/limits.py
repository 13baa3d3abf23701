"""What a submission may use."""

import math
from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Limits:
    """Times are CPU time, so that marks do not depend on how busy the machine is."""

    case_seconds: float = 3.0
    """For one call of the solver."""
    submission_seconds: float = 120.0
    """For loading and all calls together."""
    memory_mb: int = 1024
    """Beyond what Python, numpy and scipy take."""
    output_kb: int = 16
    """Of printed text, how much is kept. Printing more is no fault."""
    file_mb: int = 32
    """For each file that the submission writes."""
    processes: int = 16
    """Processes and threads that the submission may run at once, beside its own."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            zero_allowed = field.name in ("output_kb", "file_mb", "processes")
            if not (math.isfinite(value) and (value > 0 or (value == 0 and zero_allowed))):
                raise ValueError(f"the limit {field.name} must be a positive number, not {value}")
