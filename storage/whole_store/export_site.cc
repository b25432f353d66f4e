#include "storage/database/keys.h"
#include "storage/sessions/sites.h"
#include "storage/whole_store/archive_digest.h"
#include "storage/whole_store/whole_site.h"

namespace revisit::storage {
namespace {

class PiecePacker {
 public:
  PiecePacker(const std::string& site, std::function<Status(const v1::ArchivePiece&)> send)
      : send_(std::move(send)), digest_(site) {
    piece_.set_site(site);
    piece_.set_format_version(kFormatVersion);
  }

  Status Add(Family family, std::string_view key, std::string_view value) {
    constexpr size_t kPieceBytes = 1 << 20;
    constexpr size_t kPartOverheadBytes = 16;
    digest_.Add(family, key, value);
    v1::ArchivePiece::Part* part = piece_.add_parts();
    part->set_family(static_cast<int>(family));
    part->set_key(std::string(key));
    while (true) {
      const std::string_view some = value.substr(0, kPieceBytes - bytes_);
      value.remove_prefix(some.size());
      part->set_value(some.data(), some.size());
      part->set_continues(!value.empty());
      bytes_ += some.size() + key.size() + kPartOverheadBytes;
      if (bytes_ >= kPieceBytes) REVISIT_TRY(Flush());
      if (value.empty()) return {};
      part = piece_.add_parts();
    }
  }

  Status Finish() {
    *piece_.mutable_summary() = digest_.Finish();
    return Flush();
  }

 private:
  Status Flush() {
    REVISIT_TRY(send_(piece_));
    piece_.Clear();
    bytes_ = 0;
    return {};
  }

  std::function<Status(const v1::ArchivePiece&)> send_;
  ArchiveDigest digest_;
  v1::ArchivePiece piece_;
  size_t bytes_ = 0;  // In `piece_`.
};

}  // namespace

Status ExportSite(const Store& store, const std::string& site,
                  const std::function<Status(const v1::ArchivePiece&)>& send) {
  PiecePacker packer(site, send);
  std::vector<Database::Range> ranges;
  size_t record_count = 0;
  const auto add_range = [&](Family family, const std::string& prefix) {
    const auto pack = [&, family, skip = prefix.size()](std::string_view key,
                                                        std::string_view value) -> Result<bool> {
      record_count += family == Family::kRecords;
      REVISIT_TRY(packer.Add(family, key.substr(skip), value));
      return true;
    };
    ranges.push_back({family, prefix, pack});
  };
  for (const Family family : kArchivedFamilies) {
    if (family == Family::kRecords) add_range(family, keys::Site(site));
    add_range(family, keys::OfSite(site));
  }
  REVISIT_TRY(GetSite(store, site).status());
  REVISIT_TRY(store.database().WalkTogether(ranges));
  return record_count > 0 ? packer.Finish() : NoSuch("site", "site", site);
}

}  // namespace revisit::storage
