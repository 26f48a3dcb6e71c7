// Every key of a case file. Those of parameters come from their declarations, beside their methods' types.
//
// A row is: table, name, methods, kind, unit, range, default, help, choices, replaces. A table's keys stand together.
#include <fmt/format.h>

#include "model/declared_keys.hh"
#include "spate/model/scenario.hh"

namespace spate {
namespace {

using enum KeyKind;
using schema::exactly;
using schema::kHours;
using schema::positive;

constexpr Range kNone;
constexpr Range kAep = exactly(1e-9, 1);
constexpr Range kDepth = positive(1e-4, 1e5);
constexpr Range kFinite = exactly(-1e30, 1e30);
constexpr Range kSpread = exactly(1e-30, 1e30);
constexpr std::string_view kDist = kDistributionTable;

void operator+=(KeyList& keys, const KeyList& more) { keys.insert(keys.end(), more.begin(), more.end()); }

void add_general_keys(KeyList& keys) {
  keys += {
      {"", "title", "", text, "", kNone, R"("")", "a name for the study"},
      {"", "warnings", "", texts, "", kNone, "[]", "doubts about the case, which every command repeats"},
      {"", "data_hub", "", text, "", kNone, "", "an ARR Data Hub download, for what the case does not give"},
      {"", "catchment", "", table, "", kNone, "", "the catchment's size and shape"},
      {"", "simulation", "", table, "", kNone, "{}", "what to simulate and report"},
      {"", "storm", "", table, "", kNone, "", "the storm's duration, depth and pattern"},
      {"", "loss", "", table, "", kNone, "", "how rain becomes excess"},
      {"", "routing", "", table, "", kNone, "", "how excess becomes flow"},
      {"", "baseflow", "", table, "", kNone, "{}", "flow that is added to the peak"},
      {"", "continuous", "", table, "", kNone, "", "a soil-moisture model, in place of loss, routing and baseflow"},
      {"", "fit", "", table, "", kNone, "{}", "the distributions to fit to each simulated curve"},
      {"", "observed", "", table, "", kNone, "{}", "annual peaks to set beside the simulated curve"},
      {"", "acceptance", "", table, "", kNone, "{}",
       "how often tests of fit accept distributions for simulated records"},
      {"", "sweep", "", tables, "", kNone, "[]", "keys to vary from one scenario to the next"},
      {"", "sensitivity", "", table, "", kNone, "{}", "keys to vary one at a time about the first scenario"},
      {"", "uncertainty", "", table, "", kNone, "{}", "values that are not known, for a band about the floods"},

      {"catchment", "area_km2", "", number, "km2", positive(1e-4, 1e6), "", "the catchment's area"},
      {"catchment", "channel_length_km", "", number, "km", positive(0.001, 1e4), "", "the main channel's length"},
      {"catchment", "slope", "", number, "1", positive(1e-6, 1), "", "the main channel's slope in m/m"},

      {"simulation", "series", "", method, "", kNone, R"("annual")", "what one event stands for",
       "annual partial conditional"},
      {"simulation", "events_per_year", "partial", number, "year-1", positive(0.001, 1000), "",
       "the mean number of storms a year"},
      {"simulation", "clustering", "partial", number, "1", exactly(-1, 5), "0",
       "how much more floods come in some years than in others"},
      {"simulation", "events", "", whole, "1", exactly(1, 1e12), "1_000_000", "the events of each scenario", "",
       "years"},
      {"simulation", "years", "partial", number, "year", positive(0.001, 1e15), "", "the years to simulate", "",
       "events"},
      {"simulation", "tolerance_percent", "", number, "percent", positive(1e-4, 50), "",
       "stop a scenario once every 95% interval is within this of its flood"},
      {"simulation", "seed", "", whole, "1", exactly(0, 0x1p63), "1", "the seed of the random numbers"},
      {"simulation", "aep", "", numbers, "1", kAep, "[0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.001]",
       "the annual exceedance probabilities to report"},
      {"simulation", "sampling", "", word, "", kNone, R"("sobol")", "how events are drawn", "sobol random"},
      {"simulation", "keep_events", "", whole, "1", exactly(0, 1e6), "10_000",
       "the events of each scenario that are stored whole"},
  };
}

void add_storm_keys(KeyList& keys) {
  keys += {
      parameter_key("storm", schema::kStormDuration),
      parameter_key("storm", schema::kStormPulses),
      {"storm", "gauge_factors", "", parameters, "1", positive(0, 100), "[]", "a factor on the depth at each gauge"},
      {"storm", "depth", "", table, "", kNone, "", "the rain's depth by duration and rarity"},
      {"storm", "pattern", "", table, "", kNone, "", "how the rain is spread over the storm"},

      {"storm.depth", "method", "", method, "", kNone, "", "the source of the depth",
       "table reduction formula gumbel-moments record"},
      parameter_key("storm.depth", schema::kStormDepthFactor),
      parameter_key("storm.depth", schema::kStormArealFactor),
      {"storm.depth", "areal_region", "", text, "", kNone, "", "the region of the ARR 2019 equation for long storms"},
      parameter_key("storm.depth", schema::kStormWarming),
      parameter_key("storm.depth", schema::kStormWarmingRate),
      {"storm.depth", "pathway", "", text, "", kNone, "", "an emissions pathway of the data_hub file", "", "warming_c"},
      {"storm.depth", "year", "", number, "1", exactly(1850, 2500), "", "the year on that pathway", "", "warming_c"},
      {"storm.depth", "duration_h", "table reduction", numbers, "h", kHours, "", "the listed durations", "", "file"},
      {"storm.depth", "ari_years", "table reduction", numbers, "year", positive(0.001, 1e9), "",
       "the listed average recurrence intervals", "", "aep file"},
      {"storm.depth", "aep", "table reduction", numbers, "1", kAep, "", "the listed annual exceedance probabilities",
       "", "ari_years file"},
      {"storm.depth", "depth_mm", "table", rows, "mm", kDepth, "", "a row of depths for each duration", "",
       "intensity_mm_h file"},
      {"storm.depth", "intensity_mm_h", "table", rows, "mm h-1", kDepth, "", "a row of intensities for each duration",
       "", "depth_mm file"},
      {"storm.depth", "file", "table", text, "", kNone, "", "a table of design rainfall", "",
       "duration_h ari_years aep depth_mm intensity_mm_h"},
      {"storm.depth", "sheet", "table", text, "", kNone, "", "the sheet of that file, if it is a workbook"},
      {"storm.depth", "daily_mm", "reduction", numbers, "mm", kDepth, "", "the daily depth at each rarity"},
      {"storm.depth", "ratio", "reduction", numbers, "1", positive(1e-4, 100), "",
       "the depth at each duration over the daily depth"},
  };
  keys += method_keys<FormulaDepth>("storm.depth");
  keys += {
      {"storm.depth", "mean_coefficients", "gumbel-moments", numbers, "1", positive(0, 1e5), "",
       "a, b and c in the mean depth a·ln(minutes/b)^c"},
      {"storm.depth", "log_sd_coefficients", "gumbel-moments", numbers, "1", exactly(-1000, 1000), "",
       "the polynomial in ln minutes that gives ln sd, constant first"},
      {"storm.depth", "tail_shape", "record", number, "1", exactly(-0.5, 0.5), lasting(fmt::to_string(kUsualTailShape)),
       "the shape of the generalised Pareto distribution of the deepest storms"},

      {"storm.pattern", "method", "", method, "", kNone, "", "the kind of mass curve",
       "uniform curve beta library nrcs"},
      {"storm.pattern", "time", "curve", numbers, "1", exactly(0, 1), "", "fractions of the duration"},
      {"storm.pattern", "cumulative", "curve", numbers, "1", exactly(0, 1), "", "the share of the depth by each time"},
  };
  keys += method_keys<BetaPattern>("storm.pattern");
  keys += {
      {"storm.pattern", "log_mean", "beta", numbers, "1", exactly(-4.6, 9.2), "", "the means of ln alpha and ln beta",
       "", "alpha beta"},
      {"storm.pattern", "log_sd", "beta", numbers, "1", positive(0, 3), "",
       "the standard deviations of ln alpha and ln beta", "", "alpha beta"},
  };
  keys += method_keys<JointBetaPattern>("storm.pattern");
  keys += {
      {"storm.pattern", "file", "library", text, "", kNone, "", "a file of patterns"},
      {"storm.pattern", "sheet", "library", text, "", kNone, "", "the sheet of that file, if it is a workbook"},
      {"storm.pattern", "group_edges_h", "library", numbers, "h", kHours, "[]", "the durations that part the groups"},
      {"storm.pattern", "areal", "library", flag, "", kNone, "", "whether to take ARR's areal patterns"},
      {"storm.pattern", "quartile", "library", word, "", kNone, R"("all")", "the Atlas 14 cases to take",
       "all first second third fourth"},
      {"storm.pattern", "column", "library", text, "", kNone, "", "the column that holds the mass curve"},
      {"storm.pattern", "type", "nrcs", word, "", kNone, "", "the NRCS 24-hour storm", "I IA II III"},
  };
}

/// Each of the routing's parameters may come from a regional law of the same name.
void add_regression_keys(KeyList& keys, const KeyList& routing) {
  keys += {
      {"routing.regression", "predictor", "", word, "", kNone, R"("length-slope")", "x in the laws a·x^b",
       "length-slope area_km2 channel_length_km slope"},
      {"routing.regression", "fitted_range", "", numbers, "1", kSpread, "", "the least and greatest x of the fit"},
  };
  KeyList coefficients;
  for (const Key& key : routing) {
    if (key.kind != parameter) continue;
    keys.push_back({"routing.regression", key.name, "", table, "", kNone, "", "a and b in a·x^b"});
    const std::string_view law = lasting(dotted("routing.regression", key.name));
    coefficients.push_back({law, "a", "", number, "1", kSpread, "", "a in a·x^b"});
    coefficients.push_back({law, "b", "", number, "1", exactly(-10, 10), "", "b in a·x^b"});
  }
  keys += coefficients;
}

void add_routing_keys(KeyList& keys) {
  KeyList routing = variant_keys<Routing>("routing", "the routing model");
  routing.insert(routing.begin() + 1, {"routing", "regression", "", table, "", kNone, "",
                                       "regional laws for the parameters that are not given", "ignar-1993"});
  routing += {
      {"routing", "time_area", "clark", table, "", kNone, "", "the share of the area within each travel time"},
      {"routing", "gauges", "clark", texts, "", kNone, "[]", "the names of the rain gauges"},
      {"routing", "zone_weights", "clark", rows, "1", exactly(0, 1), "[]",
       "a row of Thiessen weights for each zone, nearest the outlet first"},
      {"routing", "shape", "scs", word, "", kNone, "", "the unit hydrograph's shape", "triangular curvilinear"},
  };
  keys += routing;
  add_regression_keys(keys, routing);
  keys += {
      {"routing.time_area", "time", "", numbers, "1", exactly(0, 1), "", "fractions of the time of concentration"},
      {"routing.time_area", "area", "", numbers, "1", exactly(0, 1), "", "the share of the area within each time"},
  };
}

void add_continuous_keys(KeyList& keys) {
  keys += {
      {"continuous", "file", "", text, "", kNone, "", "a long record of the weather"},
      {"continuous", "sheet", "", text, "", kNone, "", "the sheet of that file, if it is a workbook"},
      {"continuous", "rain", "", text, "", kNone, "", "the column of rain, if the file has several"},
      {"continuous", "evaporation", "", text, "", kNone, "", "the column of potential evaporation, likewise"},
      {"continuous", "temperature", "", text, "", kNone, "",
       "the column of air temperature; without it there is no snow"},
      {"continuous", "flow", "", text, "", kNone, "", "a column of gauged flow, to check the model against"},
      {"continuous", "step_h", "", number, "h", positive(0.01, 24), "",
       "the step at which the model was calibrated, which the file must have"},
      {"continuous", "year_start_month", "", whole, "1", exactly(1, 12), "",
       "the month in which a year of that check starts"},
  };
  for (const schema::SoilParameter& each : schema::kSoilParameters) {
    keys.push_back(parameter_key("continuous", {each.input, {}}));
    keys.back().kind = number;
  }
  keys += {
      {"continuous", "peak_factor", "", number, "1", positive(0.001, 1000), "1", "a factor on all the modelled flow"},
      {"continuous", "event_factor", "", number, "1", positive(0.001, 1000), "1",
       "a further factor on the drawn events, to match the continuous run"},
      {"continuous", "instantaneous_factor", "", number, "1", exactly(1, 100), "",
       "a flood's peak over the mean flow of its highest step"},
  };
}

void add_study_keys(KeyList& keys) {
  keys += {
      {"fit", "distributions", "", texts, "", kNone, R"(["gumbel", "pearson3", "log-pearson3"])",
       "the distributions to fit"},
      {"fit", "methods", "", texts, "", kNone, R"(["moments"])", "the estimators to fit each with"},

      {"observed", "file", "", text, "", kNone, "", "a file of annual peaks"},
      {"observed", "sheet", "", text, "", kNone, "", "the sheet of that file, if it is a workbook"},
      {"observed", "column", "", text, "", kNone, "", "the column that holds the peaks"},
      {"observed", "station", "", text, "", kNone, "", "the station, in a file of several"},
      {"observed", "where", "", texts, "", kNone, "[]", "the rows to use, each as COLUMN=VALUE"},
      {"observed", "date_order", "", word, "", kNone, "", "the order of day, month and year", "dmy mdy ymd"},
      {"observed", "year_start_month", "", whole, "1", exactly(1, 12), "", "the month in which a year starts"},
      {"observed", "keep_codes", "", texts, "", kNone, "[]", "USGS codes whose peaks are kept"},
      {"observed", "exclude_codes", "", texts, "", kNone, "[]", "USGS codes whose peaks are left out"},
      {"observed", "unit", "", word, "", kNone, R"("m3/s")", "the unit of the peaks", "m3/s cfs l/s ML/d kcfs"},
      {"observed", "distribution", "", text, "", kNone, R"("gev")", "the distribution to fit"},
      {"observed", "method", "", text, "", kNone, R"("l-moments")", "the estimator to fit it with"},
      {"observed", "confidence", "", number, "1", exactly(0.5, 0.999), "0.9", "the level of the confidence limits"},
      {"acceptance", "records", "", whole, "1", exactly(0, 1e6), "1000", "the records of each scenario"},
      {"acceptance", "record_years", "", whole, "year", exactly(10, 1000), "100", "the length of each record"},
      {"acceptance", "distributions", "", texts, "", kNone,
       R"(["normal", "lognormal", "gamma", "gumbel", "log-gumbel", "lognormal3", "pearson3", "log-pearson3"])",
       "the distributions to fit"},
      {"acceptance", "methods", "", texts, "", kNone, R"(["moments", "ml"])", "the ways of fitting them"},

      {"sweep", "key", "", text, "", kNone, "", "the dotted key to vary", "", "keys"},
      {"sweep", "keys", "", texts, "", kNone, "", "dotted keys that move together", "", "key"},
      {"sweep", "values", "", values, "", kNone, "", "the values to take", "", "from to count"},
      {"sweep", "from", "", number, "1", kFinite, "", "the first of evenly spaced values", "", "values"},
      {"sweep", "to", "", number, "1", kFinite, "", "the last of evenly spaced values", "", "values"},
      {"sweep", "count", "", whole, "1", exactly(1, 0x1p63), "", "the number of evenly spaced values", "", "values"},
      {"sweep", "labels", "", texts, "", kNone, "", "a name for each value"},
      {"sweep", "envelope", "", flag, "", kNone, "false", "whether to report the largest flood over this sweep"},

      {"sensitivity", "keys", "", texts, "", kNone, "", "the dotted keys to vary one at a time"},
      {"sensitivity", "percent", "", numbers, "percent", exactly(-100, 1e6), "[-50, -20, -15, -10, 10, 15, 20, 50]",
       "the changes of each key"},

      {"uncertainty", "realisations", "", whole, "1", exactly(0, 1e5), "1024",
       "the curves behind the band, each with its own values; 0 for no band"},
      {"uncertainty", "confidence", "", number, "1", exactly(0.5, 0.999), "0.9",
       "the share of the realisations that the band holds"},
      {"uncertainty", "indices", "", flag, "", kNone, "false", "whether to find Sobol's indices too"},
      {"uncertainty", "events", "", whole, "1", exactly(1, 1e12), "",
       "the events of each realisation; by default 16384, or simulation.events if that is less"},
      {"uncertainty", "file", "", text, "", kNone, "", "a table of joint sets, with a column for each key"},
      {"uncertainty", "sheet", "", text, "", kNone, "", "the sheet of that file, if it is a workbook"},
      {"uncertainty", "keys", "", table, "", kNone, "{}", "a distribution for each dotted key that is not known"},

      {kDist, "distribution", "", method, "", kNone, "", "the kind of distribution",
       "uniform normal lognormal exponential cube-root-normal beta choice"},
      {kDist, "mean", "normal exponential cube-root-normal beta", number, "", kFinite, "",
       "the mean before truncation"},
      {kDist, "sd", "normal cube-root-normal beta", number, "", kSpread, "",
       "the standard deviation before truncation"},
      {kDist, "log_mean", "lognormal", number, "1", exactly(-50, 50), "", "the mean of the natural logarithm"},
      {kDist, "log_sd", "lognormal", number, "1", exactly(1e-30, 20), "",
       "the standard deviation of the natural logarithm"},
      {kDist, "shift", "cube-root-normal", number, "", kFinite, "", "the shift in shift + z³"},
      {kDist, "min", "uniform normal lognormal exponential cube-root-normal beta", number, "", kFinite, "",
       "the least value"},
      {kDist, "max", "uniform normal lognormal exponential cube-root-normal beta", number, "", kFinite, "",
       "the greatest value"},
      {kDist, "values", "choice", numbers, "", kFinite, "", "equally likely values"},
  };
}

}  // namespace

std::span<const Key> all_keys() {
  static const KeyList kKeys = [] {
    KeyList keys;
    add_general_keys(keys);
    add_storm_keys(keys);
    keys += variant_keys<Loss>("loss", "the loss model");
    add_routing_keys(keys);
    keys += method_keys<Baseflow>("baseflow");
    add_continuous_keys(keys);
    add_study_keys(keys);
    return keys;
  }();
  return kKeys;
}

}  // namespace spate
