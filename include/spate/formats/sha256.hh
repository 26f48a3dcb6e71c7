// The hashes that tell one version of a file from another.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

struct evp_md_ctx_st;  // OpenSSL's EVP_MD_CTX

namespace spate {

/// The SHA-256 hash of bytes that come in pieces. Throws std::runtime_error if OpenSSL fails.
class Sha256 {
 public:
  static constexpr std::size_t kDigits = 64;  ///< of a hash in hexadecimal

  Sha256();

  /// Appends to the bytes that are hashed.
  void add(std::span<const std::byte> bytes);

  /// The hash of all that has been added so far, in lower case. More may be added afterwards.
  [[nodiscard]] std::string hexadecimal() const;

 private:
  using Digest = std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)>;

  Digest digest_;
};

/// The hash of these bytes, in hexadecimal.
std::string sha256_of(std::span<const std::byte> bytes);
inline std::string sha256_of(const std::string& text) { return sha256_of(std::as_bytes(std::span(text))); }

}  // namespace spate
