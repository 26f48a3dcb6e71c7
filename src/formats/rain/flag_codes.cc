#include "formats/rain/flag_codes.hh"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/rain/form.hh"

namespace spate::rain {
namespace {

using FlagKind = Flag::Kind;

/// The first that fits a column counts. docs/sources.md names the documents.
constexpr std::array kFlagCodes{
    // NOAA's daily summaries (GHCN).
    FlagCodes{.beside = "prcp", .columns = "measurementflag mflag", .sound = "B D P", .trace = "T"},
    FlagCodes{.beside = "sourceflag sflag", .columns = "qualityflag qflag", .failed = "*"},
    FlagCodes{.beside = "prcp", .columns = "sourceflag sflag", .sound = "*"},
    // NOAA's hourly and 15-minute rain.
    FlagCodes{.beside = "*",
              .columns = "measurementflag",
              .sound = "g E",
              .trace = "T",
              .missing = "M",
              .opens = "a , [ {",
              .closes = "] }",
              .total = "A"},
    FlagCodes{.beside = "hpcp qpcp measurementflag", .columns = "qualityflag", .sound = "Z", .failed = "Q q R"},
    // Environment Canada's climate files. C and L are written as 0, and their rain is in the next A or F.
    FlagCodes{.beside = "totalprecip* totalrainflag precip.amountflag",
              .columns = "total* precip*",
              .sound = "B D E S † ‡",
              .trace = "T",
              .missing = "C L M",
              .total = "A F"},
    // HYDAT and the USGS leave out the value if it is not known.
    FlagCodes{.beside = "*", .columns = "sym symbol", .sound = "A B D E R S"},
    FlagCodes{
        .beside = "agencycd siteno monitoringlocationid", .columns = "*cd qualifier approvalstatus", .sound = "*"},
    // The Bureau of Meteorology says whether a value has been checked yet.
    FlagCodes{.beside = "periodoverwhich*", .columns = "quality", .sound = "Y N"},
    FlagCodes{.beside = "*", .columns = "*", .sound = "0 - E e G V", .trace = "T", .missing = "M"},
};

/// GHCN's attributes are the flags of measurement, quality and source, as in "T,,7".
std::optional<FlagKind> read_attributes(std::string_view cell) {
  const std::string_view rest = cell.substr(cell.find(',') + 1);
  if (!table::trim(rest.substr(0, rest.find(','))).empty()) return FlagKind::failed;
  return cell.starts_with('T') ? FlagKind::trace : FlagKind::none;
}

}  // namespace

const FlagCodes& codes_of(const table::DataTable& table, const table::Column& flags) {
  return *std::ranges::find_if(kFlagCodes, [&](const FlagCodes& codes) {
    return table::is_among(column_key(flags.name), codes.columns) && find_key(table, codes.beside);
  });
}

std::optional<FlagKind> read_code(std::string_view cell, const FlagCodes& codes) {
  for (const auto& [list, kind] : {std::pair{codes.total, FlagKind::total},
                                   {codes.closes, FlagKind::closes},
                                   {codes.opens, FlagKind::opens},
                                   {codes.failed, FlagKind::failed},
                                   {codes.missing, FlagKind::missing},
                                   {codes.trace, FlagKind::trace}}) {
    if (table::is_among(cell, list)) return kind;
  }
  if (const auto kind = read_flag_words(cell)) return kind;
  if (table::is_among(cell, codes.sound)) return FlagKind::none;
  const bool has_attributes = std::ranges::count(cell, ',') > 1 && cell.find(',') <= 1;
  return has_attributes ? read_attributes(cell) : std::nullopt;
}

std::optional<FlagKind> read_flag_words(std::string_view text) {
  const std::vector<table::Word> words = table::split_words(text);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const table::Word& word) { return table::is_among(word.text, list); });
  };
  if (has("not non") || (has("no") && has("missing gap"))) return std::nullopt;
  if (has("accum* aggregated multiday")) return FlagKind::total;
  if (has("*filled interpolated")) return FlagKind::none;
  if (has("bad invalid rejected erroneous faulty failed")) return FlagKind::failed;
  if (has("missing gap deleted nodata unavail*") || (has("no") && has("data record"))) return FlagKind::missing;
  if (has("trace")) return FlagKind::trace;
  if (has("good ok fair valid* approved provisional checked unchecked verified estimate* complete measured observed "
          "revised ice backwater partial dry na none")) {
    return FlagKind::none;
  }
  return std::nullopt;
}

}  // namespace spate::rain
