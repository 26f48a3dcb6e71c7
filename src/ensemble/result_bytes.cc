#include "spate/ensemble/result_bytes.hh"

#include "ensemble/work_format.hh"

namespace spate {
namespace {

// Kept events name their quantities by number, so a new one must not move those before it.
static_assert(Quantity::peak == Quantity{40} && Quantity::moisture_deficit == Quantity{75});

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
concept PlainList = Plain<typename T::value_type>;

template <class T>
void put(ByteWriter& out, const T& value) {
  if constexpr (Plain<T>) {
    out.put(value);
  } else if constexpr (std::same_as<T, Warnings>) {
    out.put<std::uint64_t>(value.size());
    for (const Diagnostic& warning : value.values()) warning.write(out);
  } else if constexpr (PlainList<T>) {
    out.put_all<typename T::value_type>(value);
  } else if constexpr (std::ranges::range<T>) {
    out.put<std::uint64_t>(value.size());
    for (const auto& item : value) put(out, item);
  } else {
    each_member(value, [&](const auto&... members) { (put(out, members), ...); });
  }
}

template <class T>
void get(ByteReader& in, std::uint64_t format, T& value) {
  if constexpr (Plain<T>) {
    value = in.get<T>();
  } else if constexpr (std::same_as<T, Warnings>) {
    for (auto left = in.get<std::uint64_t>(); left > 0; --left) {
      value.add(format == 1 ? Diagnostic(kFormat1Warning, "", in.get_text()) : Diagnostic::read(in));
    }
  } else if constexpr (std::same_as<T, std::string>) {
    value = in.get_text();
  } else if constexpr (PlainList<T>) {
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
