"""Exact solutions for a perfect gas with gamma = 1.4."""

from dataclasses import dataclass
from math import atan, sin, sqrt, tan

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

from dev.validation.results import Array

GAMMA = 1.4
MU = (GAMMA - 1) / (GAMMA + 1)


@dataclass(frozen=True)
class State:
    density: float
    velocity: float
    pressure: float

    @property
    def sound(self) -> float:
        return sqrt(GAMMA * self.pressure / self.density)

    def mirrored(self) -> "State":
        return State(self.density, -self.velocity, self.pressure)


def shock_density_ratio(pressure_ratio: float) -> float:
    return (pressure_ratio + MU) / (MU * pressure_ratio + 1)


def behind_left_wave(ahead: State, pressure: float) -> State:
    """The gas that a shock or an expansion, running to the left, has brought to this pressure."""
    ratio = pressure / ahead.pressure
    if ratio > 1:
        density = ahead.density * shock_density_ratio(ratio)
        loss = sqrt((pressure - ahead.pressure) * (1 / ahead.density - 1 / density))
    else:
        density = ahead.density * ratio ** (1 / GAMMA)
        loss = 2 * (sqrt(GAMMA * pressure / density) - ahead.sound) / (GAMMA - 1)
    return State(density, ahead.velocity - loss, pressure)


def shock_speed(ahead: State, behind: State) -> float:
    return ((behind.density * behind.velocity - ahead.density * ahead.velocity)
            / (behind.density - ahead.density))


def across_left_wave(ahead: State, behind: State, speed: float) -> State:
    """The state on the ray x / t = speed."""
    if behind.pressure > ahead.pressure:
        return ahead if speed < shock_speed(ahead, behind) else behind
    fan = (1 - MU) * ahead.sound + MU * (ahead.velocity - speed)
    sound = min(ahead.sound, max(behind.sound, fan))
    return behind_left_wave(
        ahead, ahead.pressure * (sound / ahead.sound) ** (2 * GAMMA / (GAMMA - 1)))


@dataclass(frozen=True)
class RiemannProblem:
    left: State
    right: State

    def inner_states(self) -> tuple[State, State]:
        """On the two sides of the contact, where pressure and velocity agree."""
        def states(pressure: float) -> tuple[State, State]:
            return (behind_left_wave(self.left, pressure),
                    behind_left_wave(self.right.mirrored(), pressure).mirrored())

        return states(brentq(lambda p: states(p)[0].velocity - states(p)[1].velocity, 1e-9, 1e9))

    def sample(self, speeds: Array) -> Array:
        """Rows of density, velocity and pressure on the rays x / t = speeds."""
        inner_left, inner_right = self.inner_states()
        states = [across_left_wave(self.left, inner_left, speed) if speed < inner_left.velocity else
                  across_left_wave(self.right.mirrored(), inner_right.mirrored(), -speed).mirrored()
                  for speed in speeds]
        return np.array([(state.density, state.velocity, state.pressure) for state in states]).T


@dataclass(frozen=True)
class ObliqueShock:
    angle: float  # to the oncoming stream, in radians
    pressure_ratio: float
    density_ratio: float


def oblique_shock(mach: float, turn: float) -> ObliqueShock:
    """The weak shock that turns a stream by this angle, in radians."""
    def turn_of(angle: float) -> float:
        return atan(2 / tan(angle) * ((mach * sin(angle)) ** 2 - 1)
                    / (mach ** 2 * (GAMMA + 1 - 2 * sin(angle) ** 2) + 2))

    wave = float(np.arcsin(1 / mach))
    steepest = minimize_scalar(lambda a: -turn_of(a), bounds=(wave, np.pi / 2), method="bounded").x
    angle = brentq(lambda a: turn_of(a) - turn, wave, steepest)
    pressure_ratio = (1 + MU) * (mach * sin(angle)) ** 2 - MU
    return ObliqueShock(angle, pressure_ratio, shock_density_ratio(pressure_ratio))


@dataclass(frozen=True)
class BlasiusLayer:
    eta: Array  # y sqrt(U / (nu x))
    velocity: Array
    friction: float  # Cf sqrt(Re_x)


def blasius_layer() -> BlasiusLayer:
    """Solves 2 f''' + f f'' = 0 with f''(0) = 1, and rescales so that f' ends at 1 (Toepfer)."""
    points = np.linspace(0, 12, 2401)
    slope = solve_ivp(lambda _, f: (f[1], f[2], -0.5 * f[0] * f[2]), (0, 12), (0, 0, 1),
                      t_eval=points, rtol=1e-10, atol=1e-12).y[1]
    return BlasiusLayer(points * sqrt(slope[-1]), slope / slope[-1], 2 * slope[-1] ** -1.5)
