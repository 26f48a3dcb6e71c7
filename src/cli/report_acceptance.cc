// How often tests of fit accept each distribution, as a table and as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

/// One row of the table: a percentage for each distribution.
struct Row {
  std::size_t method = 0;
  std::size_t quantity = 0;
  std::size_t layer = 0;
  std::size_t layers = 1;  ///< the length of the array's last dimension, if that follows the distributions
};

std::vector<double> percentages(const StoredAcceptance& stored, const std::vector<double>& all, const Row& row) {
  const std::size_t width = stored.distributions.size();
  const std::size_t first = (row.quantity * stored.methods.size() + row.method) * width;
  std::vector<double> values(width);
  for (std::size_t i = 0; i < width; ++i) values[i] = all[(first + i) * row.layers + row.layer];
  return values;
}

/// The rows of one test, or of one kind of failure, which has no correlations.
void add_rows(Table& table, const StoredAcceptance& stored, const std::string& title, const std::vector<double>& all,
              std::optional<std::size_t> test) {
  std::vector<std::string> heading(stored.distributions.size() + 2);
  heading.front() = title;
  table.add(heading);
  for (std::size_t method = 0; method < stored.methods.size(); ++method) {
    for (std::size_t quantity = 0; quantity < stored.quantities.size(); ++quantity) {
      std::vector<std::string> cells{fmt::format("  {}s by {}", stored.quantities[quantity], stored.methods[method])};
      const Row row{method, quantity, test.value_or(0), test ? stored.tests.size() : 1};
      for (const double percent : percentages(stored, all, row)) cells.push_back(fmt::format("{:.1f}", percent));
      cells.emplace_back();
      if (test && quantity + 1 == stored.quantities.size()) {
        const double r = stored.correlation[method * stored.tests.size() + *test];
        cells.back() = std::isfinite(r) ? fmt::format("{:.2f}", r) : "-";
      }
      table.add(cells);
    }
  }
}

bool any(const std::vector<double>& percent) {
  return std::ranges::any_of(percent, [](double each) { return each > 0; });
}

void write_by_quantity(JsonWriter& json, const StoredAcceptance& stored, std::string_view what,
                       const std::vector<double>& all, Row row) {
  for (row.quantity = 0; row.quantity < stored.quantities.size(); ++row.quantity) {
    json.field(fmt::format("{}_{}_percent", stored.quantities[row.quantity], what), percentages(stored, all, row));
  }
}

template <class T>
std::vector<std::string> names(const std::vector<T>& items) {
  std::vector<std::string> all;
  all.reserve(items.size());
  for (const T item : items) all.emplace_back(name(item));
  return all;
}

std::string records_text(std::uint64_t records, std::uint64_t years, std::size_t scenarios) {
  return fmt::format("{} of {}{}", counted(static_cast<double>(records), "record"),
                     counted(static_cast<double>(years), "year"),
                     scenarios > 1 ? " in each of " + counted(static_cast<double>(scenarios), "scenario") : "");
}

}  // namespace

std::string acceptance_text(const ResultReader& result) {
  const StoredAcceptance stored = result.acceptance();
  if (stored.records == 0) return "";
  std::vector<Table::Column> columns{Table::left("% of records")};
  for (const std::string& distribution : stored.distributions) columns.push_back({printable(distribution)});
  columns.push_back({"r"});
  Table table(columns);
  for (std::size_t test = 0; test < stored.tests.size(); ++test) {
    add_rows(table, stored, stored.tests[test], stored.accepted_percent, test);
  }
  if (any(stored.failed_percent)) add_rows(table, stored, "no fit, so not accepted", stored.failed_percent, {});
  if (any(stored.untested_percent)) add_rows(table, stored, "no test, so not accepted", stored.untested_percent, {});
  const std::size_t scenarios = result.header().scenarios;
  const double noise = 50 / std::sqrt(static_cast<double>(stored.records) * static_cast<double>(scenarios));
  return fmt::format(
      "\nAcceptance: the fits that pass each test at the 5% level, over {}\n\n{}\n"
      "r is the correlation, over the distributions, between the acceptance of storm depths and that of peaks.\n"
      "The number of records leaves each percentage a standard error of up to {}.\n",
      records_text(stored.records, stored.record_years, scenarios), table.text(), rounded(noise, 2));
}

JsonWriter& write_acceptance(JsonWriter& json, const ResultReader& result) {
  const StoredAcceptance stored = result.acceptance();
  if (stored.records == 0) return json.null();
  json.object().field("records", stored.records).field("record_years", stored.record_years);
  json.field("distributions", stored.distributions).field("methods", stored.methods).key("tests").list();
  for (std::size_t test = 0; test < stored.tests.size(); ++test) {
    for (std::size_t method = 0; method < stored.methods.size(); ++method) {
      json.object().field("test", stored.tests[test]).field("method", stored.methods[method]);
      write_by_quantity(json, stored, "accepted", stored.accepted_percent, {method, 0, test, stored.tests.size()});
      json.field("correlation", stored.correlation[method * stored.tests.size() + test]).end();
    }
  }
  json.end().key("failures").list();
  for (std::size_t method = 0; method < stored.methods.size(); ++method) {
    json.object().field("method", stored.methods[method]);
    write_by_quantity(json, stored, "failed", stored.failed_percent, {method});
    write_by_quantity(json, stored, "untested", stored.untested_percent, {method});
    json.end();
  }
  return json.end().end();
}

std::string acceptance_outlook(const Study& study) {
  const Acceptance& acceptance = study.acceptance;
  if (acceptance.records == 0) return "";
  return fmt::format("acceptance of {} by {}, over {}\n",
                     counted(static_cast<double>(acceptance.families.size()), "distribution"),
                     counted(static_cast<double>(acceptance.estimators.size()), "method"),
                     records_text(acceptance.records, acceptance.record_years, scenario_count(study)));
}

JsonWriter& write_acceptance_outlook(JsonWriter& json, const Study& study) {
  const Acceptance& acceptance = study.acceptance;
  if (acceptance.records == 0) return json.null();
  json.object().field("records", acceptance.records).field("record_years", acceptance.record_years);
  return json.field("distributions", names(acceptance.families)).field("methods", names(acceptance.estimators)).end();
}

}  // namespace spate::cli
