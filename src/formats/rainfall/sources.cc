#include "formats/rainfall/sources.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/error.hh"

namespace spate::rainfall {

const Source& source_of(const std::string& titles, const std::string& header) {
  if (says(titles, "noaa atlas") && says(titles, "time series type")) return kAtlas14;
  if (says(titles, "bureau of meteorology")) return kBureau;
  if (says(titles, kHirds.title)) return kHirds;
  if (says(titles, kCanada.title)) return kCanada;
  if (says(titles, "feh") || (says(header, "duration hours") && says(header, "year rainfall mm"))) return kFeh;
  return says(titles + header, "kostra|dauerstufe|hn|rn|niederschlagshöhe|regenspende") ? kKostra : kPlain;
}

Scale series_scale(const std::string& titles, const Source& source) {
  if (says(titles, "partial duration|partial series|peaks over threshold|annual maximum no")) return Scale::ari;
  return says(titles, "annual maximum|annual maxima|annual series") ? Scale::one_in : source.scale;
}

void refuse_uncertainty(const std::string& titles, const Source& source, const std::string& place) {
  if (says(titles,
           "standard error mm|standard errors mm|standard error in|standard error inches|standard error of|standard "
           "errors of"))
    throw InputError(fault::kMalformed, place, "this is a table of standard errors; give that of the rain");
  if (&source == &kAtlas14 && says(titles, "upper bound|lower bound")) {
    throw InputError(fault::kMalformed, place,
                     "this table is a bound of the confidence interval; download the estimates themselves");
  }
}

void Ending::add(std::string_view number) {
  number.remove_prefix(std::min(number.find_first_of("123456789"), number.size()));
  last_is_short = std::ranges::count_if(number, table::is_figure) < 3;
  short_numbers += last_is_short ? 1 : 0;
}

void check_ending(const Source& source, const Ending& ending, double longest_h, const std::string& path,
                  Warnings& warnings) {
  if (&source != &kBureau && longest_h < source.longest_h && !ending.has_footer) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("the file ends at {:g} h, but {} goes on to {:g} h, so it was cut short; download "
                                 "it again",
                                 longest_h, source.name, source.longest_h));
  }
  // A spreadsheet drops trailing zeros, but then from other numbers too, and it ends the last line.
  if (&source == &kBureau && ending.in_a_number && ending.last_is_short && ending.short_numbers == 1) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("the file stops within the last number at {:g} h, which lacks the Bureau's three "
                                 "figures, so it was cut short; download it again",
                                 longest_h));
  }
  // The Bureau lets a user choose the durations, so this may be meant.
  if (&source == &kBureau && longest_h < source.longest_h) {
    warnings.add("cut-short", path,
                 fmt::format("the table ends at {:g} h, not at the usual {:g} h; the download may be cut short",
                             longest_h, source.longest_h));
  }
  if (!source.title.empty() && ending.in_a_number) {
    warnings.add("cut-short", path, "the last line has no end; check that its last number was not cut short");
  }
}

void refuse_other_kinds(const std::vector<std::string_view>& lines, const std::string& path) {
  constexpr std::size_t kTopLines = 12;
  std::string top, all;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    all += wording(lines[i]);
    if (i < kTopLines) top = all;
  }
  const auto refuse = [&](std::string_view what) {
    throw InputError(fault::kMalformed, path, fmt::format("{}; {}", what, kExpected));
  };
  if (lines.empty()) refuse("this file is empty");
  if (table::trim(lines[0]).starts_with('<')) refuse("this is a web page (HTML or XML), so download the CSV file");
  if (says(top, "starttxt")) refuse("this is an ARR Data Hub file, which belongs under the key data_hub");
  if (says(top, "eventid|event id|increments|temporal distribution|temporal distributions|quartile"))
    refuse("this is a file of temporal patterns, which belongs under [storm.pattern]");
  if (says(top, "index rc hn a|index rc rn a")) {
    refuse(
        "this is KOSTRA's file of one duration for every grid cell, so copy your cell's row from the file of each "
        "duration into one table, with a column \"Duration (min)\" in place of INDEX_RC");
  }
  if (says(top, "hirds v depth duration frequency results|hirds v intensity duration frequency results") &&
      !says(all, kHirds.title))
    refuse("this HIRDS file lacks its table of \"Historical Data\", so download it again");
  if (says(top, "short duration rainfall intensity duration frequency data") && says(top, "environnement") &&
      !says(all, kCanada.title))
    refuse("this file of Environment Canada lacks its Table 2a, so download it again");
}

}  // namespace spate::rainfall
