"""From the files to all outputs, beside the last release. Run it in a git checkout.

python benchmarks/outputs.py [COMMIT]
"""

import compileall
import io
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
from measuring import measure

ROOT = Path(__file__).resolve().parent.parent
SETTINGS = ("linf=40", "k=0.4", "m=0.8", "l50=22", "lw_a=0.015", "lw_b=3")


def many_stocks(path: Path, count: int = 30) -> Path:
    """Steady-state catches at 25 lengths, each stock with its own fishing."""
    lower, lines = np.arange(10, 35), ["stock,length,catch"]
    for index, f in enumerate(np.linspace(0.4, 1.6, count), 1):
        z = 0.8 + f / (1 + np.exp(-(lower + 0.5 - 18) / 1.5))
        survivors = np.cumprod(np.r_[1e6, ((39 - lower) / (40 - lower)) ** (z / 0.4)])
        catch = -np.diff(survivors) * (z - 0.8) / z
        lines += [f"Lake {index},{low}-{low + 1},{fish:.0f}" for low, fish in zip(lower, catch, strict=True)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def main(commit: str = "6f1ce9a") -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "release", filter="data")
        for source in (ROOT, folder / "release"):  # as pip does when it installs them
            compileall.compile_dir(source / "xlstock", quiet=1)

        def run(source: Path, *arguments: object, repeats: int = 3) -> tuple[float, float]:
            with chdir(source):  # python -m takes the package in the working folder
                return measure(
                    "-m", "xlstock", *arguments, "--out", folder / f"{source.name}-out", repeats=repeats
                )

        def show(case: str, now: tuple[float, float], then: tuple[float, float]) -> None:
            print(
                f"{case}: {now[0]:.1f} s, {now[0] / then[0]:.2f} of {then[0]:.1f} s; {now[1]:.0f} MB",
                flush=True,
            )

        demo = run(folder / "release", "demo", "hawassa")
        for case in ("hawassa", "simulated", "six-years"):
            show(f"{case}, against the release's Hawassa", run(ROOT, "demo", case), demo)
        thirty = ("assess", many_stocks(folder / "stocks.csv"), *(f"--set={one}" for one in SETTINGS))
        for case, more in (("30 stocks", ()), ("30 stocks, with no intervals", ("--set=resamples=0",))):
            show(case, *(run(source, *thirty, *more, repeats=1) for source in (ROOT, folder / "release")))


if __name__ == "__main__":
    main(*sys.argv[1:])
