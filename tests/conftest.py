import os

# Set before NumPy loads. The matrices are small, and further threads would spend their time waiting for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import functools
import gc
import io
import sys

import hypothesis
import pytest
from matplotlib import image
from support import EXAMPLES, example

import xlstock
from xlstock import api
from xlstock.addin.excel_start import spare_other_excels
from xlstock.addin.installing.excel_install import current_settings
from xlstock.addin.installing.xlam import xlam_bytes
from xlstock.calculator.formulas import Calculator
from xlstock.cli import main
from xlstock.outputs import catalogue, glance
from xlstock.tables.sources import workbook_files

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)  # fmt: skip
hypothesis.settings.load_profile("seeded")

if sys.platform == "win32":
    spare_other_excels()  # merely loading xlwings would end them when the tests end

gc.set_threshold(100_000)  # as the command line does


@pytest.fixture(scope="session", autouse=True)
def each_workbook_is_parsed_once():
    """Hundreds of tests read the same few examples. Their formulas are still worked out every time."""
    load, parsed = workbook_files._load_xlsx, {}

    def once(data, functions):
        key = data, tuple(functions)
        if key not in parsed:
            parsed[key] = load(data, functions)
        return Calculator(parsed[key].sheets, parsed[key].formulas, functions, parsed[key].names)

    gc.freeze()  # the libraries are loaded, and hold no garbage
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workbook_files, "_load_xlsx", once)
        yield


@pytest.fixture
def few_resamples(monkeypatch):
    """`xlstock.assess` and the command line take 10 resamples, unless the call gives a number.

    The usual 200 take most of an assessment's time. This is for tests that do not judge the intervals.
    """
    quick = functools.partial(api.assess, resamples=10)
    monkeypatch.setattr(xlstock, "assess", quick)
    monkeypatch.setattr(api, "assess", quick)


@pytest.fixture
def blank_figures(monkeypatch):
    """Drawing takes most of a report's time. This is for tests of where a report goes, or of its words."""
    blank = io.BytesIO()
    image.imsave(blank, [[1.0]], format="png")
    for module in (catalogue, glance):
        monkeypatch.setattr(module, "png", lambda *_: blank.getvalue())


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """The folder of outputs of each study."""
    root = tmp_path_factory.mktemp("examples")
    for case in EXAMPLES:
        xlstock.write(example(case), root / case)
    return {case: root / case for case in EXAMPLES}


@pytest.fixture(scope="session")
def office_profile(tmp_path_factory):
    """A LibreOffice profile that is not the user's own."""
    return tmp_path_factory.mktemp("profile")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line, in `tmp_path`. Gives the status, the output and the messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XLSTOCK_DEBUG", "1")

    def command(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return command


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    """An add-in as it would be built on a Windows PC."""
    path = tmp_path_factory.mktemp("addin") / "xlstock.xlam"
    path.write_bytes(xlam_bytes(current_settings() | {"Interpreter_Win": r"C:\My Python\python.exe"}))
    return path
