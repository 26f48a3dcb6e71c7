// The agencies whose tables of design rainfall are known, and what their files leave unsaid. See docs/sources.md.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/rainfall/labels.hh"
#include "spate/core/diagnostic.hh"

namespace spate::rainfall {

inline constexpr std::string_view kExpected =
    "expected a table of design rainfall, with a depth for each duration and each ARI or AEP";

/// Its phrases are for `says`.
struct Source {
  std::string_view name;
  std::string_view title;       ///< that gives the unit, which is taken from no other: a place may be called anything
  std::string_view next_title;  ///< of the table that follows the one to read
  Scale scale = Scale::unknown;
  double longest_h = 0;  ///< of a download that is whole
};

inline constexpr Source kPlain;
inline constexpr Source kBureau{"the Bureau", "design rainfall", "", Scale::unknown, 168};
inline constexpr Source kAtlas14{"Atlas 14", "precipitation frequency estimates", "estimates|bound", Scale::unknown,
                                 60 * 24};
inline constexpr Source kHirds{"HIRDS", "depths mm historical data|intensities mm per hr historical data",
                               "standard error|for the period"};
inline constexpr Source kCanada{"Environment Canada", "table a return period rainfall amounts", "table", Scale::one_in,
                                24};
inline constexpr Source kFeh{"FEH", "", "", Scale::one_in};
inline constexpr Source kKostra{"KOSTRA", "", "", Scale::ari};

/// From the wording of a table's titles, and that of its header.
const Source& source_of(const std::string& titles, const std::string& header);

/// Whether the titles say that the rarities are of annual maxima or of a partial series; else the source's own rule.
Scale series_scale(const std::string& titles, const Source& source);

/// Throws InputError if the titles are those of a table of the rain's uncertainty.
void refuse_uncertainty(const std::string& titles, const Source& source, const std::string& place);

/// How a table ends. No agency marks the end of its file, so this is all that shows one to be cut short.
struct Ending {
  void add(std::string_view number);

  bool has_footer = false;
  bool in_a_number = false;       ///< with no end to its line
  std::size_t short_numbers = 0;  ///< with fewer than three significant figures
  bool last_is_short = false;
};

/// Throws InputError if the download was cut short, and warns if it may have been.
void check_ending(const Source& source, const Ending& ending, double longest_h, const std::string& path,
                  Warnings& warnings);

/// Throws InputError if a file that starts with these lines is of a known kind that cannot be used.
void refuse_other_kinds(const std::vector<std::string_view>& lines, const std::string& path);

}  // namespace spate::rainfall
