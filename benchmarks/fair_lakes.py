"""Simulated lakes for a fair test of advice. Nothing here comes from xlstock's models.

Half the lakes (those with an odd seed) need less effort. They differ from the population model in form: fish are
born monthly in one or two seasons, recruits follow the spawners, K differs between fish as well as L∞, gillnets
have a skew-normal curve with a second hump of tangled fish, and boats differ in catch and in the sizes they take.
A `hard` lake also has meshes of unequal power, nets that shrink unrecorded, M that falls with size, and gaps.
"""

import datetime
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, ndtr, ndtri

LAST_YEAR = 2025
GROWTH_TYPES = 31
SAMPLING_DAYS = (4, 11, 18, 25)
BOATS_A_DAY = 5
FISH_A_BOAT = 25
BOAT_SIZE_SD = 0.35  # of a boat's mean length, in sd of the lengths caught
KG_A_TRIP = 25
TRIPS_A_YEAR = 365 * 60  # in the whole lake, in the last year
SAMPLED_SHARE = 12 * len(SAMPLING_DAYS) * BOATS_A_DAY / TRIPS_A_YEAR
TARGET_SPR = 0.4


class Kind(NamedTuple):
    """`meshes` are multiples of the main mesh. Lengths are sampled in the last `sampled_years` of `years`."""

    meshes: tuple[float, ...]
    seine: bool
    years: int
    sampled_years: int


KINDS = {
    "seine": Kind((), True, 1, 1),
    "one mesh": Kind((1,), False, 1, 1),
    "four meshes": Kind((0.75, 1, 1.25, 1.5), False, 1, 1),
    "mesh and seine": Kind((1,), True, 1, 1),
    "six years": Kind((0.8, 1, 1.25), False, 6, 6),
    "yield and effort": Kind((1,), False, 15, 1),
}


@dataclass(frozen=True)
class Traits:
    """What makes a lake. Lengths are in cm, and rates per year."""

    linf: float
    k: float
    m: float
    l50: float
    a: float
    b: float
    linf_cv: float
    k_cv: float
    m_size: float  # M falls as length to this power, and is `m` at L50
    spawning_month: float
    spawning_sharpness: float
    second_season: float  # its size beside the first
    recruit_sd: float
    recruit_correlation: float
    steepness: float
    mesh: float  # the main mesh
    mode: float  # of the main mesh
    dome_width: float  # as a share of the mode
    dome_skew: float
    tangling: float
    seine_l50: float
    seine_width: float  # from L50 to L95, as a share of L50
    effort_ratio: float  # present effort over the target
    effort_change: float  # present effort over that of the first year, or of six years ago
    creep: float
    mesh_power: float  # power goes as mesh to this power
    mesh_power_sd: float
    shrinking: float  # of the real mesh, each year
    gaps: bool


class Fish(NamedTuple):
    trip: int
    length: float


class Trip(NamedTuple):
    """`nets` are hauls for a seine, which has no `mesh`."""

    trip: int
    date: datetime.date
    gear: str
    mesh: float | None
    nets: int
    catch_kg: float
    sample_kg: float


class Year(NamedTuple):
    """A fleet's totals in the whole lake, as a ministry has them: with errors. Effort is in net-days or hauls."""

    year: int
    gear: str
    mesh: float | None
    yield_t: float
    effort: float


@dataclass(frozen=True)
class Truth:
    """`target` is the lower of the F-factors at the highest yield per recruit and at 40% SPR. `history` is by year."""

    target: float
    spr: float
    history: dict[str, np.ndarray]


@dataclass(frozen=True)
class Lake:
    """`given` has linf, k, m and l50 with their errors. The trips are `sampled_share` of all trips in a sampled month."""

    traits: Traits
    fish: list[Fish]
    trips: list[Trip]
    years: list[Year]
    given: dict[str, float]
    truth: Truth
    sampled_share: float


GIVEN_CV = {"linf": 0.05, "k": 0.15, "m": 0.25, "l50": 0.05}

TILAPIA = {"linf": 42.0, "k": 0.42, "m": 0.7, "l50": 23.0, "a": 0.0184, "b": 3.02, "mesh": 8.0, "mode": 21.0}


def draw_traits(random: np.random.Generator, needs_cut: bool, hard: bool) -> Traits:
    def between(low: float, high: float) -> float:
        return float(random.uniform(low, high))

    def log_between(low: float, high: float) -> float:
        return float(np.exp(between(np.log(low), np.log(high))))

    linf = log_between(28, 75)
    k = 0.42 * (linf / 45) ** -0.7 * log_between(0.65, 1.55)
    mode, b = linf * between(0.4, 0.6), between(2.85, 3.15)
    traits = Traits(
        linf=linf,
        k=k,
        m=k * 1.6 * float(random.lognormal(0, 0.2)),
        l50=linf * between(0.5, 0.65),
        a=log_between(0.009, 0.02) * 25 ** (3 - b),
        b=b,
        linf_cv=between(0.06, 0.12),
        k_cv=between(0, 0.08),
        m_size=between(0.5, 1),
        spawning_month=between(0, 12),
        spawning_sharpness=log_between(0.3, 6),
        second_season=max(between(-0.7, 0.7), 0),
        recruit_sd=between(0.25, 0.55),
        recruit_correlation=between(0.1, 0.6),
        steepness=between(0.75, 0.95),
        mesh=round(2 * mode / between(2.4, 4)) / 2,
        mode=mode,
        dome_width=between(0.11, 0.22),
        dome_skew=between(0, 3),
        tangling=between(0, 0.2),
        seine_l50=linf * between(0.2, 0.45),
        seine_width=between(0.15, 0.5),
        effort_ratio=log_between(1.25, 3) if needs_cut else log_between(1 / 3, 0.8),
        effort_change=log_between(1 / 2.7, 2.7),
        creep=between(0, 0.02),
        mesh_power=between(-0.3, 1),
        mesh_power_sd=0.15,
        shrinking=between(0, 0.03),
        gaps=True,
    )
    return (
        traits if hard else replace(traits, m_size=0, mesh_power=0, mesh_power_sd=0, shrinking=0, gaps=False)
    )


class Water:
    """The fish of a lake, by month of age and growth type, and the fleets that take them."""

    def __init__(self, traits: Traits, kind: Kind, random: np.random.Generator) -> None:
        self.traits = traits
        self.meshes = [round(traits.mesh * x, 1) for x in kind.meshes] + [None] * kind.seine
        ages = (np.arange(int(12 * min(9 / traits.m, 40)))[:, None] + 0.5) / 12
        deviates = ndtri((np.arange(GROWTH_TYPES) + 0.5) / GROWTH_TYPES)
        deviates /= deviates.std()
        # A fixed shuffle, so that a type's K has next to nothing to do with its L∞.
        self.k = traits.k * np.exp(traits.k_cv * deviates[(np.arange(GROWTH_TYPES) * 12 + 6) % GROWTH_TYPES])
        self.linf = traits.linf * np.exp(traits.linf_cv * deviates - traits.linf_cv**2 / 2)
        self.length = self.linf * -np.expm1(-self.k * ages)
        self.kg = traits.a * self.length**traits.b / 1000
        self.eggs = self.kg * ndtr((self.length / traits.l50 - 1) / 0.1)
        self.m = traits.m * (np.maximum(self.length, 0.1 * traits.linf) / traits.l50) ** -traits.m_size
        angle = 2 * np.pi * (np.arange(12) - traits.spawning_month) / 12
        waves = np.exp(traits.spawning_sharpness * np.cos([angle, angle - 2.7]))
        self.season = (waves[0] + traits.second_season * waves[1]) / (
            waves[0] + traits.second_season * waves[1]
        ).sum()
        sizes = np.array([(mesh or traits.mesh) / traits.mesh for mesh in self.meshes])
        self.power = sizes**traits.mesh_power * random.lognormal(0, traits.mesh_power_sd, len(sizes))
        self.power[len(kind.meshes) :] *= random.uniform(1, 4)

    def selection(self, years_ago: int) -> np.ndarray:
        """Fleets × ages × types, times the fleet's power."""
        shrunk = (1 + self.traits.shrinking) ** min(years_ago, 10)
        curves = [self._gillnet(mesh * shrunk) if mesh else self._seine() for mesh in self.meshes]
        return self.power[:, None, None] * curves

    def _gillnet(self, mesh: float) -> np.ndarray:
        traits = self.traits

        def skew_normal(x: np.ndarray) -> np.ndarray:
            return np.exp(-(x**2) / 2) * ndtr(traits.dome_skew * x)

        x = np.linspace(-4, 6, 501)
        heights = skew_normal(x)
        sd = np.sqrt(np.cov(x, aweights=heights, ddof=0))
        relative = self.length / (traits.mode * mesh / traits.mesh)
        gilled = skew_normal(x[heights.argmax()] + (relative - 1) * sd / traits.dome_width) / heights.max()
        tangled = np.exp(-0.5 * (np.log(relative / 1.4) / np.where(relative < 1.4, 0.28, 0.7)) ** 2)
        return gilled + traits.tangling * tangled * (1 - gilled)

    def _seine(self) -> np.ndarray:
        return expit(
            np.log(19) * np.log(self.length / self.traits.seine_l50) / np.log1p(self.traits.seine_width)
        )

    def per_recruit(self, f: np.ndarray) -> tuple[np.ndarray, float, float]:
        """Survivors to the start of each month of age, and the yield and spawners (kg) of one recruit."""
        z = (self.m + f) / 12
        alive = np.exp(z - np.cumsum(z, axis=0)) / GROWTH_TYPES
        years_lived = alive * -np.expm1(-z) / z / 12
        return alive, float(np.sum(years_lived * f * self.kg)), float(np.sum(years_lived * self.eggs))

    def spr(self, f: np.ndarray) -> float:
        return self.per_recruit(f)[2] / self.per_recruit(0 * f)[2]

    def target(self, f: np.ndarray) -> float:
        """The multiple of `f` at 40% SPR, or at the highest yield per recruit if that is lower."""

        def slope(x: float) -> float:
            return self.per_recruit(1.001 * x * f)[1] - self.per_recruit(x * f)[1]

        most = 200 * self.traits.m / f.max()
        at_spr = (
            brentq(lambda x: self.spr(x * f) - TARGET_SPR, 0, most, rtol=1e-5)
            if self.spr(most * f) < TARGET_SPR
            else most
        )
        return brentq(slope, at_spr / 100, at_spr, rtol=1e-5) if slope(at_spr) < 0 else at_spr

    def recruits(self, spawners: float) -> float:
        """Beverton and Holt's, with 1 for both recruits and spawners when unfished."""
        steepness = self.traits.steepness
        return 4 * steepness * spawners / (1 - steepness + (5 * steepness - 1) * spawners)


def _efforts(traits: Traits, kind: Kind, years: int, random: np.random.Generator) -> np.ndarray:
    """Years × fleets, with a sum of 1 in the last year."""
    fleets = len(kind.meshes) + kind.seine
    ago = np.arange(years)[::-1]
    # A lake with one year of records has a past too, though a calmer one.
    span, change = (
        (kind.years - 1, traits.effort_change) if kind.years > 1 else (5, traits.effort_change**0.5)
    )
    total = change ** -(np.minimum(ago, span) / span) * random.lognormal(0, 0.06, years)
    shares = random.dirichlet([12 if size == 1 else 6 for size in kind.meshes] + [4] * kind.seine)
    shares = shares * np.exp(random.normal(0, 0.05, fleets) * np.minimum(ago, span)[:, None])
    return total[:, None] / total[-1] * shares / shares.sum(axis=1, keepdims=True)


def make_lake(kind: str | Kind, seed: int, hard: bool = False, **chosen: float) -> Lake:
    """A lake of one of the `KINDS`. Any of its `Traits` can be `chosen`, such as those in `TILAPIA`."""
    kind = KINDS[kind] if isinstance(kind, str) else kind
    random = np.random.default_rng([seed, len(kind.meshes), kind.seine, kind.years])
    traits = replace(draw_traits(random, seed % 2 == 1, hard), **chosen)
    water = Water(traits, kind, random)
    years = kind.years + 15
    efforts = _efforts(traits, kind, years, random)
    present = np.tensordot(efforts[-1], water.selection(0), 1)
    catchability = water.target(present) * traits.effort_ratio
    power = catchability * (1 + traits.creep) ** np.arange(1 - years, 1)

    unfished = water.per_recruit(0 * present)[2]
    alive, _, spawners = water.per_recruit(power[0] * np.tensordot(efforts[0], water.selection(years), 1))
    crash = (1 - traits.steepness) / (4 * traits.steepness)
    spawners = max((spawners / unfished - crash) / (1 - crash), 0.02)
    numbers = alive * water.recruits(spawners) * water.season[(-1 - np.arange(len(alive))) % 12, None]
    deviation, rows, catches = random.normal(0, traits.recruit_sd), [], []
    for year in range(years):
        selected = water.selection(years - 1 - year)
        yearly = random.lognormal(0, 0.1, 2)[[int(mesh is None) for mesh in water.meshes]]
        f = (power[year] * yearly * efforts[year])[:, None, None] * selected
        z = (water.m + f.sum(axis=0)) / 12
        survival, lived = np.exp(-z), np.empty((12, *z.shape))
        born = 0.0
        for month in range(12):
            if (
                month == int(traits.spawning_month + 8.5) % 12
            ):  # a new year class starts before the main season
                fresh = random.normal(0, traits.recruit_sd * np.sqrt(1 - traits.recruit_correlation**2))
                deviation = traits.recruit_correlation * deviation + fresh
            births = water.recruits(spawners) * np.exp(deviation) * water.season[month]
            numbers = (
                np.vstack([np.full(GROWTH_TYPES, births / GROWTH_TYPES), numbers[:-1]])
                if year or month
                else numbers
            )
            lived[month], numbers, born = numbers * (1 - survival) / z / 12, numbers * survival, born + births
        mean = lived.sum(axis=0)
        spawners = np.sum(mean * water.eggs) / unfished
        if year >= years - kind.years:
            expected = np.tensordot(power[year] * efforts[year], selected, 1)
            yields = np.sum(f * mean * water.kg, axis=(1, 2))
            rows.append((yields, spawners * unfished, born, water.spr(f.sum(axis=0)), water.spr(expected)))
            catches.append((f, lived) if year >= years - kind.sampled_years else None)

    yields, spawning, recruits, sprs, _ = (np.array(column) for column in zip(*rows, strict=True))
    efforts = efforts[-kind.years :]
    size = KG_A_TRIP * TRIPS_A_YEAR / yields[-1].sum()
    history = {
        "year": np.arange(LAST_YEAR - kind.years + 1, LAST_YEAR + 1),
        "yield_t": size * yields.sum(axis=1) / 1000,
        "effort": efforts.sum(axis=1),
        "spawners_t": size * spawning / 1000,
        "recruits": size * recruits,
        "spr": sprs,
    }
    sampler = Sampler(water, random)
    totals = []
    for year, effort, by_fleet, catch in zip(history["year"].tolist(), efforts, yields, catches, strict=True):
        totals += sampler.totals(year, TRIPS_A_YEAR * effort, size * by_fleet)
        if catch is not None:
            sampler.sample_year(year, TRIPS_A_YEAR * effort, size * catch[0], catch[1])
    given = {name: getattr(traits, name) * float(random.lognormal(0, cv)) for name, cv in GIVEN_CV.items()}
    truth = Truth(1 / traits.effort_ratio, rows[-1][-1], history)
    return Lake(traits, sampler.fish, sampler.trips, totals, given, truth, SAMPLED_SHARE)


class Sampler:
    """The clerks at a landing site. They meet a fixed share of the boats, so the trips show how effort changes."""

    def __init__(self, water: Water, random: np.random.Generator) -> None:
        self.water, self.random = water, random
        self.fish: list[Fish] = []
        self.trips: list[Trip] = []
        nets_a_boat = random.uniform(3, 9)
        self.nets = [nets_a_boat if mesh else 2.0 for mesh in water.meshes]

    def totals(self, year: int, trips: np.ndarray, kg: np.ndarray) -> list[Year]:
        yield_errors, effort_errors = self.random.lognormal(0, [[0.1], [0.05]], (2, len(kg)))
        yields, efforts = kg / 1000 * yield_errors, trips * self.nets * effort_errors
        return [
            Year(year, _gear(mesh), mesh, round(float(tonnes), 2), round(float(effort)))
            for mesh, tonnes, effort in zip(self.water.meshes, yields, efforts, strict=True)
        ]

    def sample_year(self, year: int, trips: np.ndarray, f: np.ndarray, lived: np.ndarray) -> None:
        months = np.arange(12)
        if self.water.traits.gaps:
            if year < LAST_YEAR - 1 and self.random.random() < 0.25:
                return
            months = np.sort(np.roll(months, self.random.integers(12))[self.random.integers(2, 6) :])
        for month in months.tolist():
            for fleet, mesh in enumerate(self.water.meshes):
                a_day = trips[fleet] * SAMPLED_SHARE / 12 / len(SAMPLING_DAYS)
                boats = np.floor(a_day + self.random.random(len(SAMPLING_DAYS))).astype(int)
                per_net = (f[fleet] * lived[month] * 12 / (trips[fleet] * self.nets[fleet])).ravel()
                for day in np.repeat(SAMPLING_DAYS, boats).tolist():
                    self._trip(datetime.date(year, month + 1, day), mesh, self.nets[fleet], per_net)

    def _trip(self, date: datetime.date, mesh: float | None, usual_nets: float, per_net: np.ndarray) -> None:
        water, random = self.water, self.random
        nets = 1 + int(random.poisson(usual_nets - 1))
        caught = int(random.poisson(nets * per_net.sum() * random.lognormal(-(0.5**2) / 2, 0.5)))
        pool = np.searchsorted(np.cumsum(per_net), random.random(400) * per_net.sum() * (1 - 1e-12))
        lengths = water.length.ravel()[pool]
        # Each boat fishes its own ground, where the fish are larger or smaller. Over all boats this evens out.
        size = BOAT_SIZE_SD * np.clip((lengths - lengths.mean()) / lengths.std(), -2.5, 2.5)
        liking = np.exp(random.standard_normal() * size - size**2 / 2)
        chosen = random.choice(pool, min(caught, FISH_A_BOAT), p=liking / liking.sum())
        growth = ((water.linf - water.length) * water.k / 12).ravel()[chosen]
        lengths = water.length.ravel()[chosen] + growth * random.triangular(-1, 0, 1, len(chosen))
        lengths = np.maximum(lengths * random.lognormal(0, 0.015, len(chosen)), 0.5)
        sample_kg = float(np.sum(water.traits.a * lengths**water.traits.b) / 1000)
        catch_kg = sample_kg * caught / max(len(chosen), 1)
        number = len(self.trips) + 1
        self.trips.append(
            Trip(number, date, _gear(mesh), mesh, nets, round(catch_kg, 3), round(sample_kg, 3))
        )
        self.fish += [Fish(number, length) for length in np.round(lengths, 1).tolist()]


def _gear(mesh: float | None) -> str:
    return "gillnet" if mesh else "beach seine"
