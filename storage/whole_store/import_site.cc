#include <fmt/format.h>

#include <map>
#include <optional>

#include "proto/jobs.h"
#include "proto/names.h"
#include "storage/database/keys.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/sites.h"
#include "storage/whole_store/archive_digest.h"
#include "storage/whole_store/whole_site.h"

namespace revisit::storage {
namespace {

Status BadArchive(const std::string& problem) {
  return InvalidArgument("the archive " + problem + "; nothing was imported");
}

// Large values are written as they come, where nothing looks for them. The records, which lead to
// them, wait in memory for one last batch.
class SiteImport {
 public:
  SiteImport(Store& store, std::string site)
      : store_(store), site_(std::move(site)), prefix_(keys::OfSite(site_)) {}
  SiteImport(const SiteImport&) = delete;
  SiteImport& operator=(const SiteImport&) = delete;

  ~SiteImport() {
    if (!begun_) return;
    if (!committed_) static_cast<void>(ClearValues());  // Or else the next import does.
    store_.SetImporting(site_, false);
  }

  Status Begin() {
    const auto lock = store_.LockSite(site_);
    REVISIT_TRY(CheckNotImporting(store_, site_));
    const auto existing = GetSite(store_, site_);
    if (existing.ok())
      return AlreadyExists("site: there is a site " + proto::Quoted(site_) + " here already");
    if (!IsMissing(existing)) return existing.status();
    store_.SetImporting(site_, begun_ = true);
    return ClearValues();
  }

  Status Take(v1::ArchivePiece& piece) {
    Batch batch;
    for (v1::ArchivePiece::Part& part : *piece.mutable_parts()) {
      const bool continues = part.continues();
      open_ ? void(open_->mutable_value()->append(part.value())) : void(open_ = std::move(part));
      if (open_->value().size() > INT32_MAX) return BadArchive("is damaged");
      if (continues) continue;
      const auto family = static_cast<Family>(open_->family());
      if (std::ranges::count(kArchivedFamilies, family) == 0) return BadArchive("is damaged");
      if (family == Family::kRecords) {
        records_[open_->key()] = std::move(*open_->mutable_value());
      } else {
        batch.Put(family, prefix_ + open_->key(), std::move(*open_->mutable_value()));
      }
      open_.reset();
    }
    return store_.database().Commit(batch, Durability::kRebuildable);  // Commit() syncs them.
  }

  // Of what the store now holds, not of what was received.
  Result<v1::ArchiveSummary> ReadBack() const {
    ArchiveDigest digest(site_);
    for (const Family family : {Family::kScans, Family::kDerived}) {
      REVISIT_TRY(store_.database().Walk(
          family, prefix_, "", [&](std::string_view key, std::string_view value) -> Result<bool> {
            digest.Add(family, key.substr(prefix_.size()), value);
            return true;
          }));
    }
    for (const auto& [key, value] : records_) digest.Add(Family::kRecords, key, value);
    return digest.Finish();
  }

  // Returns the unfinished jobs.
  Result<std::vector<v1::Job>> Commit() {
    Batch batch;
    std::vector<v1::Job> queued;
    std::vector<v1::Session> sessions;
    for (const auto& [short_key, value] : records_) {
      const std::string key = short_key.empty() ? keys::Site(site_) : prefix_ + short_key;
      batch.PutView(Family::kRecords, key, value);
      if (key.starts_with(keys::Sessions(site_))) {
        REVISIT_ASSIGN(const auto record, ParseRecord<stored::SessionRecord>(value));
        sessions.push_back(record.session());
      } else if (key.starts_with(keys::Jobs(site_))) {
        REVISIT_ASSIGN(auto record, ParseRecord<stored::JobRecord>(value));
        if (proto::HasEnded(record.job())) continue;
        record.mutable_job()->set_state(v1::JOB_STATE_QUEUED);
        batch.PutRecord(key, record);
        batch.PutRecord(keys::UnfinishedJob(site_, record.job().id()), record.job());
        queued.push_back(record.job());
      }
    }
    REVISIT_TRY(store_.database().Commit(batch));
    committed_ = true;
    for (const v1::Session& one : sessions) store_.usage().Add(one.robot(), UsageOf(one));
    return queued;
  }

 private:
  Status ClearValues() {
    Batch batch;
    for (const Family family : kArchivedFamilies) batch.DeletePrefix(family, prefix_);
    return store_.database().Commit(batch);
  }

  Store& store_;
  const std::string site_;
  const std::string prefix_;
  std::optional<v1::ArchivePiece::Part> open_;  // A value of which more is to come.
  std::map<std::string, std::string> records_;
  bool begun_ = false;
  bool committed_ = false;
};

}  // namespace

Result<ImportedSite> ImportSite(Store& store, const std::function<bool(v1::ArchivePiece&)>& next) {
  v1::ArchivePiece piece;
  if (!next(piece)) return BadArchive("is empty");
  REVISIT_TRY(proto::ValidateName(piece.site()).Within("site"));
  if (piece.format_version() != kFormatVersion) {
    return FailedPrecondition(
        fmt::format("format_version: the archive is of format {}, and this server reads {}",
                    piece.format_version(), kFormatVersion));
  }
  SiteImport import(store, piece.site());
  REVISIT_TRY(import.Begin());
  REVISIT_TRY(import.Take(piece));
  while (!piece.has_summary()) {
    if (!next(piece)) return BadArchive("is cut short");
    REVISIT_TRY(import.Take(piece));
  }
  ImportedSite imported;
  REVISIT_ASSIGN(imported.summary, import.ReadBack());
  if (imported.summary.sha256() != piece.summary().sha256())
    return BadArchive("does not match its checksum");
  REVISIT_ASSIGN(imported.queued, import.Commit());
  return imported;
}

}  // namespace revisit::storage
