"""Files onto the disk: all of them or none, and never over anyone's work."""

import contextlib
import hashlib
import io
import itertools
import json
import os
import re
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from xlstock.errors import OutputError, Problem
from xlstock.interrupts import stop_if_interrupted, uninterrupted
from xlstock.tables.cells.sheet import clean_text

_PROPERTIES = "docProps/core.xml"
_SEAL = re.compile(rb"<dc:identifier>xlstock:(\w+)</dc:identifier>")
_CLOSE_IT = "Close it in Word or Excel and run again, or choose another folder with --out."
_OWN_FOLDER = "Choose a folder that you can write to, with room on its disk."


@uninterrupted
def save_new(path: Path, content: bytes) -> None:
    """Write a file that must not exist yet."""
    _make_folder(path.parent)
    try:
        file = path.open("xb")
    except FileExistsError:
        raise OutputError(
            _problem(path, "The file exists, and was left as it is.", "Choose another name.")
        ) from None
    except OSError as error:
        raise OutputError(_unwritable(path, error)) from None
    try:
        with file:
            file.write(content)
    except OSError as error:
        _remove(path)
        raise OutputError(_unwritable(path, error)) from None


def save_under_free_name(path: Path, content: bytes) -> Path:
    """As `save_new`, with (2), (3) and so on added to a name that is taken."""
    numbered = (path.with_stem(f"{path.stem} ({number})") for number in itertools.count(2))
    free = next(one for one in itertools.chain([path], numbered) if not os.path.lexists(one))
    save_new(free, content)
    return free


@uninterrupted
def replace_own(path: Path, content: bytes, cure: str) -> None:
    """Write a file that is xlstock's to replace, in one step. `cure` is for when a program holds it."""
    _make_folder(path.parent)
    new = path.with_name(f"{path.name}.{uuid.uuid4().hex[:8]}.new")
    try:
        new.write_bytes(content)
        new.replace(path)
    except OSError as error:
        _remove(new)
        raise OutputError(_problem(path, f"The file cannot be written ({error.strerror}).", cure)) from None


@uninterrupted
def save_results(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write `files` to `folder`. They may replace only what an earlier run wrote and nobody has changed."""
    _make_folder(folder)
    contents = {folder / name: _sealed(content) for name, content in files.items()}
    if problems := [problem for path in contents for problem in _obstacles(path)]:
        raise OutputError(problems)
    tag = uuid.uuid4().hex[:8]
    new, old = (
        {path: path.with_name(f"{path.name}.{tag}.{age}") for path in contents} for age in ("new", "old")
    )
    # Each step's undoing is listed before the step. They run, last first, unless every file gets into its place.
    with contextlib.ExitStack() as undo:
        try:
            for path, content in contents.items():
                undo.callback(_remove, new[path])
                new[path].write_bytes(content)
            for path in contents:
                if path.exists():
                    undo.callback(_put_back, old[path], path)
                    path.rename(old[path])
                undo.callback(_remove, path)
                new[path].rename(path)
        except OSError as error:
            raise OutputError(_unwritable(path, error)) from None
        stop_if_interrupted()
        undo.pop_all()
        for replaced in old.values():
            undo.callback(_remove, replaced)
    return list(contents)


def _put_back(old: Path, path: Path) -> None:
    try:
        old.replace(path)
    except FileNotFoundError:
        pass  # it was never moved
    except OSError as error:
        cause = f"The earlier file cannot be put back ({error.strerror})."
        raise OutputError(_problem(path, cause, f"It is kept as {old.name}. Rename it.")) from None


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def _problem(path: Path, cause: str, cure: str) -> Problem:
    return Problem(clean_text(str(path)), cause, cure)


def _unwritable(path: Path, error: OSError) -> Problem:
    held = isinstance(error, PermissionError) and os.path.isfile(path)  # noqa: PTH113 (never raises)
    return _problem(
        path, f"The file cannot be written ({error.strerror}).", _CLOSE_IT if held else _OWN_FOLDER
    )


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise OutputError(
            _problem(folder, "This is a file, not a folder.", "Choose another folder.")
        ) from None
    except OSError as error:
        raise OutputError(
            _problem(folder, f"The folder cannot be made ({error.strerror}).", _OWN_FOLDER)
        ) from None


def _obstacles(path: Path) -> Iterator[Problem]:
    try:
        with path.open("r+b") as file:  # fails on Windows while Word or Excel holds the file
            content = file.read()
    except FileNotFoundError:
        return
    except OSError as error:
        yield _problem(
            path, f"The file is open in another program, or cannot be replaced ({error.strerror}).", _CLOSE_IT
        )
        return
    # Elsewhere an open file is not locked, and only the owner file beside it shows that it is in use.
    owners = (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#") if os.name != "nt" else ()
    if owner := next((name for name in owners if path.with_name(name).exists()), None):
        yield _problem(
            path, "The file is open in another program.", f"{_CLOSE_IT} If it is closed, delete {owner}."
        )
    elif not _is_untouched(content):
        cause = "This file was edited, or xlstock did not write it, so it was left as it is."
        yield _problem(path, cause, "Rename or move it, or choose another folder with --out.")


def _digest(package: zipfile.ZipFile) -> bytes:
    digest = hashlib.sha256()
    for name in sorted(set(package.namelist()) - {_PROPERTIES}):
        digest.update(name.encode() + package.read(name))
    return digest.hexdigest().encode()


def _sealed(content: bytes) -> bytes:
    """An Office file with a digest of its parts among its properties. Any later save breaks the match."""
    if not content.startswith(b"PK"):
        return content
    buffer, end = io.BytesIO(), b"</cp:coreProperties>"
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            if name == _PROPERTIES:
                part = re.sub(rb"<dc:identifier(/>|>.*?</dc:identifier>)", b"", part)
                part = part.replace(end, b"<dc:identifier>xlstock:%s</dc:identifier>%s" % (_digest(old), end))
            new.writestr(name, part, zipfile.ZIP_STORED if name.endswith(".png") else None)
    return buffer.getvalue()


def _is_untouched(content: bytes) -> bool:
    try:
        if not content.startswith(b"PK"):
            return {"format", "xlstock", "stocks"} <= set(json.loads(content))
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            seal = _SEAL.search(package.read(_PROPERTIES))
            return seal is not None and seal[1] == _digest(package)
    except Exception:  # whatever cannot be read as xlstock's own is someone else's
        return False
