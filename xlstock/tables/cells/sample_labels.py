"""The name of a sample of lengths: when it was taken, with what gear and mesh, or all of these."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from xlstock.tables.cells.dates import parse_year, split_date
from xlstock.tables.cells.gears import names_a_gear
from xlstock.tables.cells.meshes import TypedMesh, parse_mesh, take_mesh, trimmed_name
from xlstock.tables.cells.sheet import Value
from xlstock.tables.words import in_english, meaning_of, names_a_fish

# With one of these, a header that names a gear is about something else: "hook size", "total gillnet".
_OF_OTHER_THINGS = re.compile(
    r"\b(?:totals?|sum|all|id|no|code|size|type|name|date|depth|catch(?:es)?|weights?|wt|kg|price|effort|per|"
    r"mean|lengths?|selecti\w+|retention|cpue)\b|%",
    re.IGNORECASE,
)

_OF_A_COUNT = {"count", "n", "no", "number", "numbers", "fish", "of"}
_NUMBERED = re.compile(
    r"(?:sample|haul|hauls|set|tow|trip|boat|site|rep|replicate|batch|[svx]) ?(?:\d{1,3}|(?<= )[a-z])"
)
_SAMPLE_SIZE = re.compile(r",? ?\(?\bn ?= ?[\d, ]+\)?$", re.IGNORECASE)


@dataclass(frozen=True)
class SampleLabel:
    """`time` is as it was typed. `gear`, `sex` and `species` are "" where none is named."""

    time: Value = None
    gear: str = ""
    mesh: TypedMesh | None = None
    sex: str = ""
    species: str = ""


@lru_cache(maxsize=4096, typed=True)
def parse_sample(value: Value) -> SampleLabel | None:
    """Reads 2019, 2019 Q1, 8 cm, gillnet, "2019 gillnet 8 cm" and the like. None for anything else."""
    value = _SAMPLE_SIZE.sub("", value) if isinstance(value, str) else value
    if split_date(value) or parse_year(value):
        return SampleLabel(time=value)
    if not isinstance(value, str) or len(value) > 80:
        return None
    if (named := re.fullmatch(r"(.+), species (.+)", value)) and (label := parse_sample(named[1])):
        return replace(label, species=named[2])
    sexes = [
        (x, sex)
        for x in re.findall(r"[^\W\d_]+|[♂♀]", value)
        if (sex := meaning_of(x, "sex")) and (sex != "unsexed" or len(x) > 2)
    ]
    spare = [x for x in re.findall(r"[^\W\d_]+", value) if set(in_english(x)) <= _OF_A_COUNT]
    if len(sexes) < 2 and (
        dropped := [*spare, *(word for word, _ in sexes)]
    ):  # as in "Males 2019" or "n_2019"
        bare = trimmed_name(re.sub(rf"(?<![^\W\d_])(?:{'|'.join(dropped)})(?![^\W\d_])", " ", value))
        label = parse_sample(bare) if bare and bare != value else None
        if label and (label.time is not None or not spare):
            return replace(label, sex=next((sex for _, sex in sexes if sex), ""))
    rest, mesh = take_mesh(value)
    time, gear = _take_time(rest)
    if mesh and re.search(r"\d", gear):  # a range of meshes, which is no one mesh
        (time, gear), mesh = _take_time(value), None
    if re.search(r"\d{4}", gear):  # a second year
        return None
    if gear and (not names_a_gear(gear) or _OF_OTHER_THINGS.search(gear.replace("_", " "))):
        return None
    return SampleLabel(time, re.sub(r"(?i)^gear[ :_]+(?=\w\w)", "", gear), mesh) if gear or mesh else None


def parse_part(value: Value) -> SampleLabel | None:
    """A header that tells a part of the fish, and no time or gear: "Males", "Sample 2" or "Tilapia"."""
    if not isinstance(value, str):
        return None
    words = [word for word in in_english(value) if word not in _OF_A_COUNT]
    if sex := meaning_of(" ".join(words), "sex"):
        return SampleLabel(sex=sex)
    if _NUMBERED.fullmatch(" ".join(words)):
        return SampleLabel()
    if said := re.fullmatch(r"species (.+)", value, re.IGNORECASE):
        return SampleLabel(species=said[1]) if not set(words[1:]) & {"name", "code", "id"} else None
    return SampleLabel(species=value) if names_a_fish(value) and not {"kg", "g", "t"} & set(words) else None


def time_in_name(name: str, ethiopian: bool) -> tuple[str | None, str]:
    """The date, month or year in the name of a sheet or a file, and the rest of the name."""
    time, rest = _take_time(name.replace("_", " "))
    parts = split_date(time)
    if time is None or re.search(r"\d{4}", rest) or (parts and parts.names == "ethiopian" and not ethiopian):
        return None, name
    stated = re.search(r"(?<!\d)(?:19|20)\d\d", time) or (parts and parts.names and not rest)
    return (time, rest) if stated else (None, name)


def parse_sample_or_mesh(value: Value) -> SampleLabel | None:
    """As `parse_sample`, where a bare number is known to be a mesh."""
    mesh = parse_mesh(value)
    return SampleLabel(mesh=mesh) if mesh else parse_sample(value)


def _take_time(text: str) -> tuple[str | None, str]:
    """The longest run of words that is a date, a quarter or a year; and the other words."""
    words = [found.span() for found in re.finditer(r"\d+(?:st|nd|rd|th)?|[^\W\d_]+", text)]
    runs = ((start, end) for i, (start, _) in enumerate(words) for _, end in words[i : i + 5])
    for start, end in sorted(runs, key=lambda run: run[0] - run[1]):
        run = text[start:end]
        # In "gillnet 10 2019", the 10 is not October.
        if (
            not re.fullmatch(r"\d+(?:[ _,]+\d+)+", run)
            and (split_date(run) or parse_year(run))
            and not names_a_gear(run)
        ):
            return run, trimmed_name(f"{text[:start]} {text[end:]}")
    return None, trimmed_name(text)
