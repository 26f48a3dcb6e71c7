#include "analyse_report.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "json.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

double mean(const std::vector<AnnualMaximum>& maxima) {
  double sum = 0;
  for (const AnnualMaximum& each : maxima) sum += each.value;
  return sum / static_cast<double>(maxima.size());
}

std::string figures_text(const std::vector<Figure>& figures) {
  Table table({{"", Table::Align::left}, {"", Table::Align::left}, {""}});
  std::string group;
  for (const Figure& figure : figures) {
    const bool whole = figure.value == std::round(figure.value);
    table.add({figure.group == group ? "" : figure.group, figure.label,
               whole ? fmt::format("{:.0f}", figure.value + 0.0) : rounded(figure.value, 3)});
    group = figure.group;
  }
  const std::string text = table.text();
  return text.substr(text.find('\n'));  // without the empty headings
}

std::string maxima_text(const std::vector<RainMaxima>& maxima) {
  Table table({{"duration"}, {"mean mm"}, {"largest mm"}, {"in"}});
  for (const auto& [duration_h, years] : maxima) {
    const AnnualMaximum largest = std::ranges::max(years, {}, &AnnualMaximum::value);
    table.add({duration_h < 1 ? fmt::format("{:g} min", 60 * duration_h) : fmt::format("{:g} h", duration_h),
               fmt::format("{:.1f}", mean(years)), fmt::format("{:.1f}", largest.value), std::to_string(largest.year)});
  }
  return "\nAnnual maxima of rain\n" + table.text();
}

void maxima_json(JsonWriter& json, const std::vector<AnnualMaximum>& maxima, std::string_view name) {
  json.key("years").list();
  for (const AnnualMaximum& each : maxima) json.value(std::int64_t{each.year});
  json.end().key(name).list();
  for (const AnnualMaximum& each : maxima) json.value(each.value);
  json.end();
}

}  // namespace

void print_analysis(const Console& console, const RecordInput& input, const AnalysisReport& report) {
  const Record& record = input.record;
  console.print(fmt::format("{}\n{} to {} in steps of {:g} min; {:.1f} years of rain used\n", printable(report.title),
                            time_text(record.first_end), time_text(end_of(record, length(record) - 1)),
                            60 * step_h(record), report.years));
  console.print(figures_text(report.analysis.figures) + maxima_text(report.rain_maxima));
  std::vector<std::string> names;
  for (const NamedText& file : report.analysis.files) names.push_back(file.name);
  const std::string path = printable(report.case_path.string());
  console.print(fmt::format("\nWrote {}, and beside it {}.\n", path, fmt::join(names, ", ")));
  if (report.analysis.to_supply.empty()) {
    console.print(fmt::format("Next: spate run {}\n", path));
  } else {
    console.print(fmt::format("It is not calibrated, and will not run until you supply {}.\n",
                              fmt::join(report.analysis.to_supply, ", ")));
  }
}

void print_analysis_json(const Console& console, const RecordInput& input, const AnalysisReport& report) {
  const Record& record = input.record;
  JsonWriter json(console);
  json.field("method", report.method).field("case", report.case_path.string()).key("files").list();
  for (const NamedText& file : report.analysis.files) json.value(file.name);
  json.end().field("to_supply", report.analysis.to_supply);
  json.key("record").object().field("path", input.path).field("sha256", input.sha256);
  json.field("first", time_text(record.first_end)).field("last", time_text(end_of(record, length(record) - 1)));
  json.field("step_h", step_h(record)).field("years", report.years);
  json.field("year_start_month", std::int64_t{input.year_start_month}).end();
  std::string group;
  for (const Figure& figure : report.analysis.figures) {
    if (figure.group != group) {
      if (!group.empty()) json.end();
      group = figure.group;
      json.key(group).object();
    }
    json.field(figure.key, figure.value);
  }
  if (!group.empty()) json.end();
  json.key("rain_maxima").list();
  for (const auto& [duration_h, years] : report.rain_maxima) {
    json.object().field("duration_h", duration_h).field("mean_mm", mean(years));
    maxima_json(json, years, "depth_mm");
    json.end();
  }
  json.end().key("flow_maxima").object();
  maxima_json(json, report.flow_maxima, "peak_m3s");
  json.end().field("warnings", report.analysis.warnings).finish();
}

}  // namespace spate::cli
