"""What each kernel must do, and the least time in which a core could do it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    """For one cell and sub-iteration of the main case, at 5 sub-iterations a step."""

    bytes: float  # to and from main memory
    double_flops: float
    single_flops: float = 0


# By the kernel's name in summary.json. A kernel that is not listed is timed without a limit.
KERNEL_WORK: dict[str, Work] = {
}


@dataclass(frozen=True)
class Machine:
    """One core's limits, as machine_limits.c measures them."""

    bytes_a_second: float
    flops_a_second: float  # in double precision; a vector holds twice as many singles

    def least_seconds(self, work: Work) -> tuple[float, str]:
        """The roofline: the time that the tighter limit allows, and that limit's name."""
        flops = work.double_flops + work.single_flops / 2
        return max((work.bytes / self.bytes_a_second, "bandwidth"),
                   (flops / self.flops_a_second, "peak rate"))
