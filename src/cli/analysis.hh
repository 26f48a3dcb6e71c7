// What a method of `spate analyse` is given, and what it hands back for the case and the report.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "command.hh"
#include "spate/records/quality.hh"
#include "spate/records/record.hh"

namespace spate::cli {

struct AnalysisInput {
  const Arguments& arguments;
  /// One series of rain, the mean of the gauges. Years that are left out, and suspect stretches, have become gaps.
  const Record& record;
  double area_km2;
  double years;                    ///< of rain, not counting gaps
  std::span<const Year> calendar;  ///< every year that the record touches
};

/// One line of the summary, and the JSON value `group`.`key`. Figures of one group must follow each other.
struct Figure {
  std::string group;  ///< "storms", "pattern", "loss", "routing", "baseflow" or "calibration"
  std::string key;
  std::string label;  ///< with its unit
  double value = 0;
};

struct NamedText {
  std::string name;
  std::string text;
};

/// The command adds the title and [catchment] before `tables`, and [observed] after them.
struct Analysis {
  std::string tables;            ///< commented TOML, from [simulation] to [baseflow]
  std::vector<NamedText> files;  ///< beside the case: "patterns.csv" and "events.csv"
  std::vector<Figure> figures;
  std::vector<std::string> to_supply;  ///< the dotted keys that the record cannot give
  Warnings warnings;
};

/// The TOML value of a key in `to_supply`. No key takes it, so that the case cannot run on a made-up number.
inline constexpr std::string_view kSupply = "\"SUPPLY\"";

struct AnalysisMethod {
  std::string name;             ///< for --method
  std::vector<Option> options;  ///< its own, which are refused with another method
  Analysis (*analyse)(const AnalysisInput& input);
};

AnalysisMethod rahman_method();
AnalysisMethod ignar_method();

/// --dry-hours, which every method takes: the dry spell that parts two storms.
double dry_spell_h(const Arguments& arguments);

}  // namespace spate::cli
