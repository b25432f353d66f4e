#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "revisit/v1/archive.pb.h"
#include "storage/database/batch.h"

struct evp_md_ctx_st;  // OpenSSL's EVP_MD_CTX.

namespace revisit::storage {

// An archive holds a site's values in the order of these families and then of their keys, each less
// keys::OfSite(). The site's own record has the empty key.
inline constexpr Family kArchivedFamilies[] = {Family::kScans, Family::kDerived, Family::kRecords};

// Sums up an archive's values.
class ArchiveDigest {
 public:
  explicit ArchiveDigest(const std::string& site);

  void Add(Family family, std::string_view key, std::string_view value);

  // Call it once.
  v1::ArchiveSummary Finish();

 private:
  void Hash(std::string_view bytes);

  std::shared_ptr<evp_md_ctx_st> sha256_;
  v1::ArchiveSummary summary_;
};

}  // namespace revisit::storage
