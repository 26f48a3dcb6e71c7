// After this header alone, spate::Response is a sensitivity's.
#include <spate/ensemble/sensitivity.hh>
#include <type_traits>

static_assert(std::is_same_v<decltype(std::declval<spate::SensitivityTable>().response({})), spate::Response>);

int main() {
  const spate::Response response{.peak_m3s = {110}, .peak_change_percent = {10}};
  const auto& [peak_m3s, change_percent] = response;
  return peak_m3s[0] > change_percent[0] ? 0 : 1;
}
