"""What each kernel must do, and the least time in which a core could do it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    """For one cell and sub-iteration of the main case, at 5 sub-iterations a step."""

    bytes: float  # to and from main memory
    double_flops: float
    single_flops: float = 0


# By the kernel's name in summary.json. A kernel that is not listed is timed without a limit.
# Counted from the source, to about a tenth. Each array is taken to cross the memory bus once a
# pass, and twice if it is written; a multiply-add is two flops, and a division or a root one.
KERNEL_WORK: dict[str, Work] = {
    "residual": Work(bytes=230, double_flops=3300),
    "factor": Work(bytes=90, double_flops=0, single_flops=420),
    "solve": Work(bytes=490, double_flops=0, single_flops=1400),
    "update": Work(bytes=220, double_flops=80),
    "ghosts": Work(bytes=110, double_flops=0),
    "time_levels": Work(bytes=100, double_flops=25),
}


@dataclass(frozen=True)
class Machine:
    """One core's limits, as machine_limits.c measures them."""

    bytes_a_second: float
    flops_a_second: float  # in double precision; a vector holds twice as many singles

    def min_seconds(self, work: Work) -> tuple[float, str]:
        """The roofline: the time that the tighter limit allows, and that limit's name."""
        flops = work.double_flops + work.single_flops / 2
        return max((work.bytes / self.bytes_a_second, "bandwidth"),
                   (flops / self.flops_a_second, "peak rate"))
