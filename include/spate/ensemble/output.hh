// The outputs of a simulation. Tallies, messages, the result file, JSON, CSV and tables all follow these declarations.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "spate/model/quantity.hh"

namespace spate {

inline constexpr std::string_view kOutletPlace = "outlet";

/// One unit in its three spellings.
struct OutputUnit {
  std::string_view suffix;  ///< of JSON keys and CSV columns: "m3s"
  std::string_view stored;  ///< in the result file, as UDUNITS has it: "m3 s-1"
  std::string_view shown;   ///< in tables: "m³/s"
};

/// A value that each event has, of which a run finds the frequency curve. It is never negative.
struct Output {
  using Constant = double (*)(const Scenario&);

  std::string_view place = kOutletPlace;
  std::string_view variable;
  OutputUnit unit;
  std::string_view meaning;  ///< its long name in the result file
  Quantity column{};         ///< of the Block that it comes from
  /// The column's least value. Tallies count from there, so that an event at that value is exact.
  Constant origin = [](const Scenario&) { return 0.0; };
  /// The output is origin + scale · (column − origin).
  Constant scale = [](const Scenario&) { return 1.0; };
  /// Whether its interval decides when a run has converged. Setting it on a new output changes where runs stop.
  bool decides_convergence = false;

  /// Its name in results: the variable, as in "peak", or away from the outlet "PLACE/peak".
  [[nodiscard]] std::string label() const;
};

/// Every output, in the order in which they are stored and printed.
std::span<const Output> declared_outputs();

/// The first output, the peak at the outlet. It alone has fits, an envelope, a sensitivity, and events or a spread.
inline const Output& peak_output() { return declared_outputs().front(); }

}  // namespace spate
