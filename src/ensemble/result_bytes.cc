#include "spate/ensemble/result_bytes.hh"

#include <array>

#include "ensemble/work_format.hh"

namespace spate {
namespace {

/// The quantities by their numbers in format 1. The gauge factors follow them.
constexpr auto kFormat1Quantities = [] {
  using enum Quantity;
  // clang-format off
  return std::array{
      weight, rain_ari_years, duration_h, pulses, depth_factor, areal_factor, warming_c, percent_per_degree,
      warming_factor, formula_k, formula_x, formula_c, formula_n, depth_mm, alpha, Quantity::beta, alpha_z, beta_z,
      log_correlation, pattern_pick, pattern_row, curve_number, abstraction_ratio, retention_log_sd, retention_z,
      retention_mm, initial_mm, initial_loss_mm, continuing_mm_h, rate_mm_h, split, k1_h, k2_h, storage_k, storage_m,
      concentration_h, storage_h, baseflow_m3s, peak_fraction, excess_mm, peak};
  // clang-format on
}();

/// Gives `carry` the members of a struct in their order as bytes, for both directions.
template <class T, class Carry>
void each_member(T& value, const Carry& carry) {
  if constexpr (std::same_as<const T, const Estimates>) {
    carry(value.value, value.lower, value.upper);
  } else if constexpr (std::same_as<const T, const CurveFit>) {
    carry(value.fit.family, value.fit.estimator, value.fit.parameters, value.fit.zero_probability, value.fit.failure);
    carry(value.quantiles, value.plot_correlation, value.largest_departure_percent);
  } else {
    carry(value.events, value.peak_m3s, value.volume_m3, value.peak_sd_m3s, value.peak_event, value.curve_peak_m3s);
    carry(value.curve_volume_m3, value.curve_peak_lower_m3s, value.curve_peak_upper_m3s, value.curve_fits_m3s);
    carry(value.samples.event, value.samples.quantities, value.samples.values, value.warnings, value.fits);
  }
}

template <class T>
concept ListOfNumbers = std::is_arithmetic_v<typename T::value_type>;

template <class T>
void put(ByteWriter& out, const T& value) {
  if constexpr (std::same_as<T, Quantity>) {
    out.put_text(std::string(info(value).name));  // its number may change with the next method that is added
  } else if constexpr (Plain<T>) {
    out.put(value);
  } else if constexpr (std::same_as<T, Warnings>) {
    out.put<std::uint64_t>(value.size());
    for (const Diagnostic& warning : value.values()) warning.write(out);
  } else if constexpr (ListOfNumbers<T>) {
    out.put_all<typename T::value_type>(value);
  } else if constexpr (std::ranges::range<T>) {
    out.put<std::uint64_t>(value.size());
    for (const auto& item : value) put(out, item);
  } else {
    each_member(value, [&](const auto&... members) { (put(out, members), ...); });
  }
}

Quantity get_quantity(ByteReader& in, std::uint64_t format) {
  if (format == 1) {
    const auto number = in.get<std::uint64_t>();
    const std::size_t named = kFormat1Quantities.size();
    return number < named ? kFormat1Quantities.at(number) : gauge_factor(number - named);
  }
  const std::string name = in.get_text();
  for (std::size_t number = 0; number < kQuantityCount; ++number) {
    if (info(static_cast<Quantity>(number)).name == name) return static_cast<Quantity>(number);
  }
  throw std::runtime_error("saved work has the unknown quantity " + name);
}

template <class T>
void get(ByteReader& in, std::uint64_t format, T& value) {
  if constexpr (std::same_as<T, Quantity>) {
    value = get_quantity(in, format);
  } else if constexpr (Plain<T>) {
    value = in.get<T>();
  } else if constexpr (std::same_as<T, Warnings>) {
    for (auto left = in.get<std::uint64_t>(); left > 0; --left) {
      value.add(format == 1 ? Diagnostic(kFormat1Warning, "", in.get_text()) : Diagnostic::read(in));
    }
  } else if constexpr (std::same_as<T, std::string>) {
    value = in.get_text();
  } else if constexpr (ListOfNumbers<T>) {
    value = in.get_all<typename T::value_type>();
  } else if constexpr (std::ranges::range<T>) {
    for (auto left = in.get<std::uint64_t>(); left > 0; --left) get(in, format, value.emplace_back());
  } else {
    each_member(value, [&](auto&... members) { (get(in, format, members), ...); });
  }
}

}  // namespace

void write_result(ByteWriter& out, const ScenarioResult& result) {
  put_work_format(out);
  put(out, result);
  write_counts(out, result.acceptance);
  out.put<std::uint64_t>(result.other_outputs.size());
  for (const auto& [label, values] : result.other_outputs) {
    out.put_text(label);
    put(out, values.estimates);
    put(out, values.curve);
  }
}

ScenarioResult read_result(ByteReader& in) {
  const std::uint64_t format = get_work_format(in);
  ScenarioResult result;
  get(in, format, result);
  result.acceptance = read_counts(in);
  for (auto left = format == 1 ? 0 : in.get<std::uint64_t>(); left > 0; --left) {
    OutputValues& values = result.other_outputs[in.get_text()];
    get(in, format, values.estimates);
    get(in, format, values.curve);
  }
  return result;
}

}  // namespace spate
