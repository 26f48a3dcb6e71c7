#include "spate/formats/sha256.hh"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <stdexcept>

namespace spate {
namespace {

void require(bool hashed) {
  if (!hashed) throw std::runtime_error("OpenSSL could not compute a SHA-256 hash");
}

}  // namespace

Sha256::Sha256() : digest_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  require(digest_ && EVP_DigestInit_ex(digest_.get(), EVP_sha256(), nullptr) == 1);
}

void Sha256::add(std::span<const std::byte> bytes) {
  require(EVP_DigestUpdate(digest_.get(), bytes.data(), bytes.size()) == 1);
}

std::string Sha256::hexadecimal() const {
  const Digest copy(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  std::array<unsigned char, kDigits / 2> hash{};
  require(copy && EVP_MD_CTX_copy_ex(copy.get(), digest_.get()) == 1 &&
          EVP_DigestFinal_ex(copy.get(), hash.data(), nullptr) == 1);
  std::string digits;
  for (const unsigned byte : hash) digits += fmt::format("{:02x}", byte);
  return digits;
}

std::string sha256_of(std::span<const std::byte> bytes) {
  Sha256 hash;
  hash.add(bytes);
  return hash.hexadecimal();
}

}  // namespace spate
