"""Reports, plots and tables from the results of spate."""

import os
from typing import TYPE_CHECKING

from spate_post.errors import PostError

if TYPE_CHECKING:
    import xarray

__version__ = "0.2.0"
__all__ = ["PostError", "__version__", "open"]


def open(path: str | os.PathLike[str], group: str | None = None, *, by_sweep: bool = True) -> "xarray.Dataset":
    """The design floods of a result, or one `group` of it, such as "curve", "fits", "uncertainty" or "samples".

    Each sweep is a dimension named after its key, so `floods.sel({"loss.curve_number": 80})` selects by
    value. With `by_sweep=False` the scenarios stay one dimension, and the swept keys are coordinates along it.
    Only that group is read, and the file is closed again. A file that cannot be read raises PostError.
    """
    # Importing xarray takes a second, which the command would pay for nothing.
    from spate_post.dataset import read_dataset
    from spate_post.result import Result

    with Result(path) as result:
        return read_dataset(result, (group or "").strip("/"), by_sweep)
