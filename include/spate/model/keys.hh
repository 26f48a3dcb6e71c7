// The keys of a case file, each declared once. Validation, defaults, suggestions, settings and sweeps all read this.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/numerics.hh"
#include "spate/model/schema.hh"

namespace spate {

enum class KeyKind {
  table,
  tables,  ///< a list of tables
  method,  ///< a word that decides which other keys of its table apply
  word,
  text,
  texts,
  flag,
  whole,
  number,
  numbers,
  rows,        ///< a list of lists of numbers
  parameter,   ///< a number or a distribution
  parameters,  ///< a list of those
  values,      ///< a list of anything
};

using schema::Range;

struct Key {
  std::string_view table;  ///< dotted; empty at the top of the file
  std::string_view name;
  std::string_view methods;  ///< those it belongs to, parted by spaces; empty for all
  KeyKind kind = KeyKind::number;
  std::string_view unit;  ///< as UDUNITS spells it; empty where it is not a quantity
  Range range;
  std::string_view fallback;  ///< the default, as TOML; empty for none
  std::string_view help;
  std::string_view choices;   ///< of a method or a word, or the word that derives a parameter
  std::string_view replaces;  ///< keys that say the same in another way, parted by spaces
};

/// The table under which the keys of an inline distribution are declared.
inline constexpr std::string_view kDistributionTable = "(distribution)";

/// Every key, with those of a table together.
std::span<const Key> all_keys();

/// The keys of a dotted table. Empty if there is no such table.
std::span<const Key> keys_of(std::string_view table);

/// The key of this name, or the one that chooses the method. Null if there is none.
const Key* find_key(std::span<const Key> keys, std::string_view name);
const Key* method_key(std::span<const Key> keys);

/// The declaration behind a dotted path, which may reach into a distribution. Null if there is none.
const Key* find_path(std::string_view path);

/// The keys that may stand inside the table or distribution at a dotted path.
std::span<const Key> keys_inside(std::string_view path);

/// A key's range in words, with a leading space: " from 0 to 1" or " above 0". Empty if it has no ends to speak of.
std::string span_of(const Key& key);

/// "table.name", or the name alone at the top of the file.
std::string dotted(std::string_view table, std::string_view name);

/// The parts of a dotted path before and after its last dot.
std::string_view parent_of(std::string_view path);
std::string_view leaf_of(std::string_view path);

/// Whether `path` is `outer` or lies inside it.
bool is_within(std::string_view path, std::string_view outer);

/// For the lists of a Key that are parted by spaces.
bool lists(std::string_view list, std::string_view word);
std::vector<std::string_view> words(std::string_view list);

inline bool applies(const Key& key, std::string_view method) {
  return key.methods.empty() || lists(key.methods, method);
}

}  // namespace spate
