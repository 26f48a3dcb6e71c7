"""Lazy, checked access to a result file, whose layout docs/result-file.md gives."""

import math
import os
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import h5py
import numpy as np
from numpy.typing import NDArray

from spate_post.errors import PostError

FORMAT_VERSION = 1
REMEDY = "name a result that `spate run` wrote"
# The bookkeeping of dimension scales.
HIDDEN_ATTRIBUTES = {"CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST", "DIMENSION_LABELS"}
TIME_UNITS = "seconds since 1970-01-01 00:00:00"

Array = NDArray[Any]


@dataclass(frozen=True)
class Sweep:
    """One axis of the scenarios. Linked keys share a sweep."""

    keys: tuple[str, ...]
    values: dict[str, Array]  # for each key, one value for each setting: floats, or else str
    setting: NDArray[np.intp]  # for each scenario, its setting from 0

    @property
    def key(self) -> str:
        return self.keys[0]

    @property
    def size(self) -> int:
        return len(self.values[self.key])


def plain(value: Any) -> Any:
    """An attribute as str, int, float or a list of them."""
    if isinstance(value, h5py.Empty):
        return []
    if isinstance(value, np.ndarray):
        return [plain(item) for item in value] if value.ndim else plain(value[()])
    if isinstance(value, str):
        value = value.encode("utf-8", "surrogateescape")
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace")
    return value.item() if isinstance(value, np.generic) else value


class Result:
    """An open result. Whatever is wrong with the file raises PostError, on opening or on reading the part concerned."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        check_readable(self.path, REMEDY)
        with self._reading():
            if not h5py.is_hdf5(self.path):
                raise PostError(f"{self.path}: is not an HDF5 file; {REMEDY}")
            try:
                self._file = h5py.File(self.path, "r")
            except OSError:
                # Many clusters' file systems have no locks. Not the first choice, since all who open a file within
                # one process must agree on locking.
                self._file = h5py.File(self.path, "r", locking=False)
        try:
            self._validate()
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._file.close()

    def damaged(self, why: object) -> PostError:
        return PostError(f"{self.path}: is damaged ({why}); copy it again, or run its case again")

    @contextmanager
    def _reading(self, part: str = "") -> Iterator[None]:
        try:
            yield
        except (OSError, KeyError, RuntimeError, ValueError, TypeError, IndexError) as error:
            why = " ".join(str(error.args[-1] if error.args else error).split())
            raise self.damaged(f"{part}: {why}" if part else why) from error

    def _validate(self) -> None:
        with self._reading():
            if "spate_version" not in self._file.attrs:
                raise PostError(f"{self.path}: is another program's HDF5 file; {REMEDY}")
            version = plain(self._file.attrs["format_version"])
            if version > FORMAT_VERSION:
                raise PostError(
                    f"{self.path}: has format_version {version}, and this spate-post reads up to {FORMAT_VERSION}; "
                    "use a newer spate-post"
                )
        for name in ("title", "series", "sampling", "seed", "case"):
            if name not in self.attrs:
                raise self.damaged(f"it has no attribute {name}")
        expected = self.shape("scenario") + self.shape("aep")
        if self.shape("peak") != expected or 0 in expected:
            raise self.damaged("/peak does not have a value for each scenario and AEP")

    def verify(self) -> None:
        """Reads every array against its checksums, but for /samples, which can be huge and is checked where used."""
        for group in ("", *self.groups):
            for name in self.names(group or "/") if group != "samples" else []:
                shape = self.shape(f"{group}/{name}")
                step = max(1, 2**22 // max(1, math.prod(shape[1:])))
                for first in range(0, shape[0] if shape else 0, step):
                    self.array(f"{group}/{name}", slice(first, first + step))

    @cached_property
    def attrs(self) -> dict[str, Any]:
        """The attributes of the root."""
        return self.attrs_of("/")

    def attrs_of(self, path: str) -> dict[str, Any]:
        """The attributes of a group or a dataset, such as `units` and `long_name`."""
        with self._reading(path):
            stored = self._file[path].attrs
            return {name: plain(stored[name]) for name in stored if name not in HIDDEN_ATTRIBUTES}

    def has(self, path: str) -> bool:
        with self._reading(path):
            return path in self._file

    def names(self, group: str = "/") -> list[str]:
        """The datasets in a group."""
        with self._reading(group):
            return [name for name in self._file[group] if isinstance(self._file[group][name], h5py.Dataset)]

    @cached_property
    def groups(self) -> list[str]:
        """Their paths, with those within others, such as envelope/uncertainty."""

        def within(group: h5py.Group) -> list[str]:
            inner = [group[name] for name in group if isinstance(group[name], h5py.Group)]
            return [path for each in inner for path in (each.name[1:], *within(each))]

        with self._reading():
            return within(self._file)

    def shape(self, path: str) -> tuple[int, ...]:
        with self._reading(path):
            return tuple(self._file[path].shape)

    def dimensions(self, path: str) -> list[str]:
        """The paths of a dataset's dimension scales, such as /scenario and /aep. A scale gives itself."""
        with self._reading(path):
            dataset = self._file[path]
            if h5py.h5ds.is_scale(dataset.id):
                return [dataset.name]
            return [axis.values()[0].name for axis in dataset.dims]

    def array(self, path: str, index: Any = ...) -> Array:
        """A dataset, or only `index` of it, as h5py takes one. Text comes as str objects, and times as datetime64."""
        with self._reading(path):
            dataset = self._file[path]
            if h5py.check_string_dtype(dataset.dtype):
                return np.asarray(dataset.asstr("utf-8", "replace")[index], dtype=object)
            is_time = path.endswith("time") and plain(dataset.attrs.get("units")) == TIME_UNITS
            return np.asarray(dataset[index], dtype="datetime64[s]" if is_time else None)

    @cached_property
    def labels(self) -> list[str]:
        return list(self.array("scenario"))

    @cached_property
    def aep(self) -> NDArray[np.float64]:
        return self.array("aep")

    @cached_property
    def case(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.attrs["case"].removeprefix("\ufeff"))
        except tomllib.TOMLDecodeError as error:
            raise self.damaged(f"its case is not TOML: {error}") from error

    @cached_property
    def warnings(self) -> list[str]:
        return as_list(self.attrs.get("warnings", []))

    @cached_property
    def sweeps(self) -> list[Sweep]:
        """In the case's order: the first varies slowest."""
        if not self.has("sweep"):
            return []
        linked: dict[int, list[str]] = {}
        sizes: dict[int, int] = {}
        with self._reading("sweep"):
            for key in as_list(self.attrs_of("sweep")["keys"]):
                attrs = self.attrs_of(f"sweep/{key}")
                linked.setdefault(attrs["sweep"], []).append(key)
                sizes[attrs["sweep"]] = attrs["settings"]
        stride = count = self.shape("scenario")[0]
        if np.prod(list(sizes.values())) != count:
            raise self.damaged("its sweeps do not multiply to its scenarios")
        sweeps = []
        for place in sorted(linked):
            size = sizes[place]
            stride //= size
            values = {key: self.array(f"sweep/{key}")[: size * stride : stride] for key in linked[place]}
            sweeps.append(Sweep(tuple(linked[place]), values, np.arange(count) // stride % size))
        return sweeps


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def check_readable(path: Path, remedy: str) -> None:
    try:
        if path.is_dir():
            raise PostError(f"{path}: is a folder; {remedy}")
        if path.exists() and not path.is_file():
            raise PostError(f"{path}: is a pipe or a device; {remedy}")
        path.open("rb").close()
    except OSError as error:
        raise PostError(f"{path}: cannot be read ({error.strerror}); {remedy}") from error
