"""The result file, as other programs see it."""

import hashlib
import shutil
import subprocess

import h5py
import numpy as np
import pytest

# The shapes that docs/result-file.md promises.
DIMENSIONS = {
    **dict.fromkeys(["peak", "peak_lower", "peak_upper", "peak_event"], "scenario aep"),
    **dict.fromkeys(["volume", "volume_lower", "volume_upper"], "scenario aep"),
    "events": "scenario",
    "curve/aep": "point",
    **dict.fromkeys(["curve/peak", "curve/volume"], "scenario point"),
    **dict.fromkeys(["samples/event", "samples/weight", "samples/peak", "samples/depth_mm"], "scenario sample"),
    "fits/distribution": "fit",
    "fits/parameters": "scenario fit parameter",
    "fits/quantiles": "scenario fit aep",
    **dict.fromkeys(["fits/plot_correlation", "fits/failure"], "scenario fit"),
}


def test_an_annual_result_has_the_documented_layout(spate):
    spate.quick("wisla", sets=["simulation.seed=5"])
    with h5py.File(spate.folder / "wisla.h5") as result:
        for name, dimensions in DIMENSIONS.items():
            assert " ".join(axis[0].name.rsplit("/")[-1] for axis in result[name].dims) == dimensions
            assert result[name].attrs["long_name"]
            assert result[name].dtype.hasobject or result[name].attrs["units"]
        attributes = result.attrs
        assert (attributes["format_version"], attributes["series"], attributes["seed"]) == (1, "annual", 5)
        assert attributes["title"] == "Wisła at Wisła"
        assert "seed = 5" in attributes["case"]
        case_hash = hashlib.sha256((spate.folder / "wisla.toml").read_bytes()).hexdigest()
        assert list(attributes["input_sha256"]) == [case_hash]
        assert result["events"].dtype == np.int64
        assert list(result["events"]) == [20_000]
        assert list(result["fits/distribution"].asstr()) == ["gumbel", "pearson3", "log-pearson3"]
        assert set(result["run"].attrs) == {"ranks", "wall_time_s", "vector_target", "events_per_second"}
        assert h5py.h5g.get_objinfo(result["peak"].id).mtime == 0


def test_a_conditional_sweep_has_its_values_and_spread(spate):
    spate.quick("wisla-scenarios", events=2_000)
    with h5py.File(spate.folder / "wisla-scenarios.h5") as result:
        assert list(result["sweep/loss.curve_number"]) == list(np.repeat([83.2, 84.7, 81.7, 80.2], 4))
        assert list(result["sweep/storm.depth.factor"]) == [1.0, 1.05, 1.10, 1.15] * 4
        assert result["scenario"].asstr()[4].startswith("damaged forest")
        assert np.all(result["peak_sd"][:] > 0)
        assert "peak_event" not in result
        assert "fits" not in result


def test_samples_that_a_scenario_lacks_are_filled(spate):
    extra = """[[sweep]]
keys = ["simulation.events", "baseflow.flow_m3s"]
values = [[100, 1.0], [300, { distribution = "uniform", min = 1, max = 2 }]]"""
    spate("run", spate.case("wisla", extra))
    with h5py.File(spate.folder / "wisla.h5") as result:
        event, peak, baseflow = (result["samples"][name][:] for name in ("event", "peak", "baseflow_m3s"))
        assert "uniform" in result["sweep/baseflow.flow_m3s"].asstr()[1]
    assert event.tolist() == [[*range(100), *[-1] * 200], [*range(300)]]
    assert np.array_equal(np.isnan(peak), event < 0)
    assert np.all(np.isnan(baseflow[0]))
    assert np.all((baseflow[1] >= 1) & (baseflow[1] <= 2))


# The second has no warnings and no samples: lists of length zero.
BARE = ["simulation.aep=[0.1]", "simulation.keep_events=0"]


@pytest.mark.parametrize("sets", [[], BARE])
@pytest.mark.parametrize("engine", ["netCDF4", "h5netcdf"])
def test_xarray_opens_every_group(spate, engine, sets):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip(engine)
    extra = '[[sweep]]\nkey = "loss.curve_number"\nvalues = [70, 80]\nlabels = ["a", "ł"]'
    spate.quick("wisla", extra=extra, sets=sets)

    def load(group):
        return xarray.load_dataset(spate.folder / "wisla.h5", engine=engine.lower(), group=group)

    with h5py.File(spate.folder / "wisla.h5") as result:
        assert load(None).peak.sel(scenario="ł", aep=0.1) == result["peak"][1, list(result["aep"]).index(0.1)]
    assert load("sweep")["loss.curve_number"].values.tolist() == [70, 80]
    for name, dimensions in DIMENSIONS.items():
        group, _, variable = name.rpartition("/")
        assert " ".join(load(group or None)[variable].dims) == dimensions


@pytest.mark.skipif(not shutil.which("ncdump"), reason="needs ncdump, from netcdf-bin")
@pytest.mark.parametrize("sets", [[], BARE])
def test_ncdump_finds_every_dimension(spate, sets):
    spate.quick("wisla", sets=sets)
    header = subprocess.check_output(["ncdump", "-h", spate.folder / "wisla.h5"], encoding="utf-8")
    assert "double peak(scenario, aep)" in header
    assert "phony_dim" not in header


@pytest.mark.parametrize("group", ["uncertainty", "envelope/uncertainty"])
def test_netcdf_finds_the_dimensions_of_a_band(spate, group):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip("netCDF4")
    durations = '[[sweep]]\nkey = "storm.duration_h"\nvalues = [6, 12]\nenvelope = true'
    spate.quick("wisla-uncertainty", extra=durations, events=1024, sets=["uncertainty.realisations=8"])
    band = xarray.load_dataset(spate.folder / "wisla-uncertainty.h5", engine="netcdf4", group=group)
    rows = "scenario" if group == "uncertainty" else "other_scenario"
    assert band.first_order.dims == (rows, "key", "aep")
    assert band.curve_upper.dims == (rows, "point")
    assert band.realisation_peak.dims == (rows, "realisation", "aep")
