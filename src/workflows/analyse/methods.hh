// The methods of `analyse`, and what they share in writing a case.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/records/calibration.hh"
#include "spate/records/cores.hh"
#include "spate/workflows/analyse.hh"

namespace spate::record_analysis {

/// A method finds the analysis with its record, its years, and the title and [catchment] of its case. It adds the
/// tables from [simulation] to [baseflow], with their figures, files and warnings.
void apply_method(const RahmanOptions& method, const AnalyseOptions& options, Analysis& analysis);
void apply_method(const IgnarOptions& method, const AnalyseOptions& options, Analysis& analysis);
void apply_method(const ContinuousOptions& method, const AnalyseOptions& options, Analysis& analysis);

/// The second half of Rahman's method: [loss], [routing], [baseflow] and events.csv.
void add_rahman_catchment(const RahmanOptions& method, const AnalyseOptions& options, std::span<const Core> cores,
                          Analysis& analysis);

/// A fitted value is written with more digits than a record can determine.
inline constexpr int kFittedDigits = 4;

/// A duration, an ARI or an option is written with enough digits that a step such as 5 minutes keeps its value.
inline constexpr int kListedDigits = 6;

inline CaseValue fitted_value(const CaseValue& value) { return value.with_digits(kFittedDigits); }
inline CaseValue listed_value(const CaseValue& value) { return value.with_digits(kListedDigits); }

/// The floods that a case asks for. A record of some decades supports none that are rarer.
inline CaseValue design_aeps() { return std::vector{0.5, 0.2, 0.1, 0.05, 0.02, 0.01}; }

/// No key takes this value, so that the case cannot run on a made-up number.
inline constexpr std::string_view kSupply = "SUPPLY";

/// Marks a key that the record cannot give, in the case and in `to_supply`.
void leave_to_user(Analysis& analysis, std::string_view key, std::string_view remark = "");

inline constexpr std::string_view kFlowMaximaFile = "annual-maxima.csv", kGaugedPeaksFile = "annual-peaks.csv";

/// Adds a file of annual peaks to the folder, or with `averaging_h` one of the highest means over so many hours.
void add_maxima_file(Analysis& analysis, std::string_view file, std::span<const AnnualMaximum> maxima,
                     std::optional<double> averaging_h = std::nullopt);

/// Finds the record's annual peaks, and adds their file.
void add_flow_maxima(Analysis& analysis);

/// Sets [observed] to such a file, under a comment. Returns why not, if its peaks cannot be fitted.
std::string observe_maxima(Analysis& analysis, std::string_view file, std::span<const AnnualMaximum> maxima,
                           std::string_view comment);

/// Sets [storm.depth] to a table, under a comment.
void add_depth_table(Analysis& analysis, const TableDepth& table, std::string_view comment);

/// Sets the parameters of [routing], and adds them to the summary.
void add_routing_parameters(Analysis& analysis, const RoutingParameters& parameters);

/// Writes into the case the warnings that a reviewer of its floods must see, and that a run would not give.
void add_case_warnings(const OptionSpelling& spelling, Analysis& analysis);

}  // namespace spate::record_analysis
