// The hashes that tell one version of a file from another.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

struct evp_md_ctx_st;  // OpenSSL's EVP_MD_CTX

namespace spate {

class Sha256 {
 public:
  static constexpr std::size_t kDigits = 64;

  Sha256();

  void add(std::span<const std::byte> bytes);

  /// Of what has been added so far.
  [[nodiscard]] std::string hexadecimal() const;

 private:
  using Digest = std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)>;

  Digest digest_;
};

std::string sha256_of(std::span<const std::byte> bytes);
inline std::string sha256_of(const std::string& text) { return sha256_of(std::as_bytes(std::span(text))); }

}  // namespace spate
