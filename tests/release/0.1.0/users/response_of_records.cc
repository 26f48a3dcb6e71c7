// After this header alone, spate::Response is a river's.
#include <spate/records/responses.hh>
#include <type_traits>

static_assert(std::is_same_v<spate::Response, spate::recorded::Response>);

int main() {
  const spate::Response response{.core = {.storm = {3, 9}, .steps = {4, 6}}, .window = {3, 20}, .peak_m3s = 12};
  const std::vector<spate::Response> none = spate::find_responses({.rain_mm = {{0}}, .flow_m3s = {1}}, 20, {}, 6, 0.01);
  return spate::rain_of(response).first == 3 && none.empty() ? 0 : 1;
}
