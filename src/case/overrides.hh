// Changes to a case after it is read: settings, and what they and sweeps have in common.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"
#include "case/report.hh"

namespace spate::case_file {

/// The case with each "KEY=VALUE" applied, in order.
NodePtr apply_settings(NodePtr root, const std::vector<std::string>& settings, Report& report);

/// The case without all that the key at `path`, which has just been set at `place`, makes void: the file's rival keys,
/// those of a method that is left, and a sweep of that key alone.
NodePtr settle(NodePtr root, const std::string& path, Place place, Report& report);

/// The case without the file's keys that the key at `path` replaces, as `years` replaces `events`.
NodePtr drop_replaced(NodePtr root, std::string_view path);

/// The case without the file's keys in `table` that belong to none of the methods `after`.
NodePtr drop_left_behind(NodePtr root, std::string_view table, const std::vector<std::string>& after);

/// The method, series or distribution that a table names, or else its default. Empty if there is none.
std::string_view method_in(const Node& root, std::string_view table);

}  // namespace spate::case_file
