#include "spate/kernels/targets.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

#include <cstdlib>

#include "kernels/dispatch.hh"
#include "spate/core/error.hh"

namespace spate {

std::uint64_t supported_targets() {
  const auto supported = static_cast<std::uint64_t>(hwy::SupportedTargets() & HWY_TARGETS);
  const char* limit = std::getenv("SPATE_VECTOR_TARGET");
  if (limit == nullptr || *limit == '\0') return supported;
  // A limit above this processor's best is no error, so that one setting suits every node.
  std::vector<std::string> at_hand;
  for (const std::uint64_t target : each_target(static_cast<std::uint64_t>(HWY_TARGETS))) {
    if (strcasecmp(target_name(target).c_str(), limit) == 0) return supported & ~(target - 1);
    if ((supported & target) != 0) at_hand.push_back(target_name(target));
  }
  throw InputError(fault::kBadValue, "SPATE_VECTOR_TARGET",
                   fmt::format("found \"{:.40}\"; expected one of {}", limit, fmt::join(at_hand, ", ")));
}

std::vector<std::uint64_t> each_target(std::uint64_t targets) {
  std::vector<std::uint64_t> bits;
  for (; targets != 0; targets &= targets - 1) bits.push_back(targets & (~targets + 1));
  return bits;
}

std::string target_name(std::uint64_t targets) {
  return hwy::TargetName(static_cast<std::int64_t>(each_target(targets).at(0)));
}

}  // namespace spate
