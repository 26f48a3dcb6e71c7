#include "spate/formats/date_column.hh"

#include "formats/dates/sequence.hh"

namespace spate {

struct DateColumn::State {
  dates::Sequence sequence;
  std::size_t date;
  std::optional<std::size_t> clock;
};

DateColumn::DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock,
                       std::optional<DateOrder> order)
    : DateColumn(table, date, clock, order, option_name("date_order")) {}

DateColumn::DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock,
                       std::optional<DateOrder> order, std::string order_name)
    : state_(std::make_unique<State>(State{{table, order, std::move(order_name)}, date, clock})) {}

DateColumn::~DateColumn() = default;

void DateColumn::read() {
  if (const auto stamp = state_->sequence.parse(state_->date, state_->clock))
    state_->sequence.add(*stamp, state_->date);
}

std::vector<std::chrono::sys_seconds> DateColumn::times() const { return state_->sequence.times(); }
std::vector<std::chrono::seconds> DateColumn::elapsed() const { return state_->sequence.elapsed(); }

}  // namespace spate
