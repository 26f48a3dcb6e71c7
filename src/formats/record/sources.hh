// Which of a record's series a table holds, and where.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "formats/rain/flags.hh"
#include "formats/rain/form.hh"
#include "formats/record/part.hh"

namespace spate::record {

/// A series in a table, with what is read of it.
struct Source {
  Part part;  ///< as far as it is known
  table::Series series;
  rain::Flags flags;
  // Each of these goes by `Row::index`.
  std::vector<double> values;  ///< in the file's unit; NaN if missing
  std::vector<bool> takes;     ///< false for the row of another series
  std::map<std::size_t, rain::Flag> periods;

  [[nodiscard]] bool is_rain() const { return part.quantity == Term::rain; }
};

struct Contents {
  table::TimeColumns times;
  std::optional<std::size_t> zone;
  rain::Form form;
  std::vector<Source> sources;
};

/// Among several files it gives every series that the table may turn out to hold. Throws InputError.
Contents find_contents(table::DataTable& table, Search& search, Warnings& warnings);

/// After the last row, finishes the sources, and drops those that the table did not hold after all.
void keep_sources_found(std::vector<Source>& sources, const table::DataTable& table, const Search& search);

}  // namespace spate::record
