// Lets a released struct grow without breaking a program that unpacks it, as in `auto [a, b, c] = file`.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace spate {

/// Specialise it, as a tuple of pointers to members, with those that the struct had when it was released.
template <class Struct>
inline constexpr std::nullptr_t kReleasedMembers = nullptr;

template <class Struct>
concept HasGrown = !std::is_null_pointer_v<decltype(kReleasedMembers<Struct>)>;

template <std::size_t I, class Struct>
requires HasGrown<std::remove_cvref_t<Struct>>
constexpr auto&& get(Struct&& whole) {
  return std::forward<Struct>(whole).*std::get<I>(kReleasedMembers<std::remove_cvref_t<Struct>>);
}

}  // namespace spate

template <spate::HasGrown Struct>
struct std::tuple_size<Struct> : std::tuple_size<decltype(spate::kReleasedMembers<Struct>)> {};

template <std::size_t I, spate::HasGrown Struct>
struct std::tuple_element<I, Struct> : std::remove_reference<decltype(spate::get<I>(std::declval<Struct&>()))> {};
