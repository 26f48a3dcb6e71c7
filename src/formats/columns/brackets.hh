// Judges what is left in a heading's brackets once its units have been taken out.
#pragma once

#include "formats/columns/heading.hh"

namespace spate::table {

/// Marks the heading if they may hold a unit. Numbers, known words, and a place's name in two or more words are none.
void judge_brackets(Heading& heading);

}  // namespace spate::table
