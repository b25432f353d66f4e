#include "storage/whole_store/archive_digest.h"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>

#include "storage/database/keys.h"

namespace revisit::storage {

ArchiveDigest::ArchiveDigest(const std::string& site) : sha256_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  EVP_DigestInit_ex(sha256_.get(), EVP_sha256(), nullptr);
  summary_.set_site(site);
  Hash(keys::Part(site));
}

void ArchiveDigest::Add(Family family, std::string_view key, std::string_view value) {
  Hash(keys::Part(static_cast<uint64_t>(family)) + keys::Part(key) + keys::Part(value.size()));
  Hash(value);
  summary_.set_record_count(summary_.record_count() + 1);
  summary_.set_size_bytes(summary_.size_bytes() + std::ssize(value));
}

v1::ArchiveSummary ArchiveDigest::Finish() {
  std::array<unsigned char, 32> hash{};
  EVP_DigestFinal_ex(sha256_.get(), hash.data(), nullptr);
  summary_.set_sha256(fmt::format("{:02x}", fmt::join(hash, "")));
  return summary_;
}

void ArchiveDigest::Hash(std::string_view bytes) {
  EVP_DigestUpdate(sha256_.get(), bytes.data(), bytes.size());
}

}  // namespace revisit::storage
