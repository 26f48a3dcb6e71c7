// The range of AEPs is split again and again, always at the same points, and the flood at each split is kept between
// those at the two ends. So the result cannot fall, however closely it is sampled.
#include "stats/rising_rank.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "spate/core/numerics.hh"
#include "spate/core/units.hh"

namespace spate {
namespace {

/// Where the range is split before any bracket is halved, in order. A flood is held only by those at earlier splits, so
/// the AEPs that people read come first: the customary ones, then those of a stored curve, outwards from the median.
std::vector<double> first_splits() {
  constexpr double kStep = 0.125;                                      // in ln ARI
  constexpr int kFirstStep = -12, kMedianStep = 3, kRarestStep = 166;  // AEPs of 0.99, 0.5 and 1e-9
  std::vector<double> aep{0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001};
  for (int i = kMedianStep; i <= kRarestStep; ++i) aep.push_back(aep_from_ari(std::exp(kStep * i)));
  for (int i = kMedianStep - 1; i >= kFirstStep; --i) aep.push_back(aep_from_ari(std::exp(kStep * i)));
  return aep;
}

/// A curve's floods at the two ends of a bracket.
struct CurveEnds {
  std::size_t curve = 0;
  double frequent = 0, rare = kInfinity;
};

struct AepBracket {
  double frequent_aep = 1, rare_aep = 0;
  double least = 0, greatest = kInfinity;  ///< the result at those two
  std::vector<CurveEnds> curves;
  std::size_t rank = 0;            ///< among `curves`
  std::vector<std::size_t> asked;  ///< the places of the AEPs that lie within
};

double split_of(const AepBracket& bracket) {
  static const std::vector<double> kFirstSplits = first_splits();
  for (const double aep : kFirstSplits) {
    if (bracket.rare_aep < aep && aep < bracket.frequent_aep) return aep;
  }
  return std::midpoint(bracket.frequent_aep, bracket.rare_aep);
}

/// Those that pass below or above the bracket, which soon are nearly all. The ranked one is never among them.
void drop_distant_curves(AepBracket& bracket) {
  bracket.rank -=
      std::erase_if(bracket.curves, [&](const CurveEnds& c) { return std::max(c.frequent, c.rare) <= bracket.least; });
  std::erase_if(bracket.curves, [&](const CurveEnds& c) { return std::min(c.frequent, c.rare) >= bracket.greatest; });
}

std::vector<double> floods_at(const AepBracket& bracket, const CurveFlood& flood, double aep) {
  std::vector<double> floods;
  floods.reserve(bracket.curves.size());
  for (const CurveEnds& ends : bracket.curves) floods.push_back(flood(ends.curve, aep));
  return floods;
}

double ranked_within(const AepBracket& bracket, std::vector<double> floods) {
  std::ranges::nth_element(floods, floods.begin() + static_cast<std::ptrdiff_t>(bracket.rank));
  return std::clamp(floods[bracket.rank], bracket.least, bracket.greatest);
}

/// The frequent part and the rare part, with no AEPs asked of them yet.
std::pair<AepBracket, AepBracket> parts_of(AepBracket bracket, const CurveFlood& flood, double split) {
  const std::vector<double> floods = floods_at(bracket, flood, split);
  bracket.asked.clear();
  std::pair parts{bracket, bracket};
  auto& [frequent, rare] = parts;
  frequent.rare_aep = rare.frequent_aep = split;
  frequent.greatest = rare.least = ranked_within(bracket, floods);
  for (std::size_t i = 0; i < floods.size(); ++i) frequent.curves[i].rare = rare.curves[i].frequent = floods[i];
  return parts;
}

}  // namespace

std::vector<double> rising_rank(const CurveFlood& flood, std::size_t curves, std::size_t rank,
                                std::span<const double> aep) {
  AepBracket whole{.rank = rank};
  for (std::size_t curve = 0; curve < curves; ++curve) whole.curves.push_back({curve});
  for (std::size_t i = 0; i < aep.size(); ++i) whole.asked.push_back(i);

  std::vector<double> result(aep.size());
  std::vector<AepBracket> pending{std::move(whole)};
  while (!pending.empty()) {
    AepBracket bracket = std::move(pending.back());
    pending.pop_back();
    if (bracket.least == bracket.greatest || bracket.asked.empty()) {
      for (const std::size_t i : bracket.asked) result[i] = bracket.least;
      continue;
    }
    drop_distant_curves(bracket);
    const double split = split_of(bracket);
    if (bracket.curves.size() == 1 || split == bracket.frequent_aep || split == bracket.rare_aep) {
      for (const std::size_t i : bracket.asked) result[i] = ranked_within(bracket, floods_at(bracket, flood, aep[i]));
      continue;
    }
    auto [frequent, rare] = parts_of(bracket, flood, split);
    for (const std::size_t i : bracket.asked) {
      if (aep[i] == split) {
        result[i] = rare.least;
      } else {
        (aep[i] > split ? frequent : rare).asked.push_back(i);
      }
    }
    pending.push_back(std::move(rare));
    pending.push_back(std::move(frequent));
  }
  return result;
}

}  // namespace spate
