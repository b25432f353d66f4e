// The part of Client that is about whole sites.
#include <fcntl.h>
#include <google/protobuf/io/zero_copy_stream_impl.h>
#include <google/protobuf/util/delimited_message_util.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "client/sdk/client.h"
#include "client/sdk/connection.h"

namespace revisit::sdk {
namespace {

constexpr auto kArchiveTime = std::chrono::hours(48);

Status FileFailure(const std::string& action, const std::string& file, int error) {
  return {error == ENOSPC || error == EIO ? StatusCode::kResourceExhausted
                                          : StatusCode::kInvalidArgument,
          "cannot " + action + " " + file + ": " + std::strerror(error)};
}

// An archive on disk is its pieces, each after its length as a varint.
class ArchiveReader {
 public:
  explicit ArchiveReader(const std::string& file)
      : fd_(open(file.c_str(), O_RDONLY | O_CLOEXEC)), error_(fd_ < 0 ? errno : 0), stream_(fd_) {
    stream_.SetCloseOnDelete(fd_ >= 0);
  }

  int error() const { return error_ != 0 ? error_ : stream_.GetErrno(); }

  bool Read(v1::ArchivePiece& piece) {
    piece.Clear();
    return fd_ >= 0 &&
           google::protobuf::util::ParseDelimitedFromZeroCopyStream(&piece, &stream_, nullptr);
  }

 private:
  const int fd_;
  const int error_;
  google::protobuf::io::FileInputStream stream_;
};

Result<v1::ArchiveSummary> ReceiveArchive(Connection& connection, const std::string& site,
                                          const std::string& file, int fd) {
  v1::ExportSiteRequest request;
  request.set_site(site);
  v1::ArchiveSummary summary;
  int error = 0;
  const auto receive = [&](grpc::ClientContext& context) {
    const auto reader = connection.stub().ExportSite(&context, request);
    bool written = ftruncate(fd, 0) == 0 && lseek(fd, 0, SEEK_SET) == 0;
    for (v1::ArchivePiece piece; written && reader->Read(&piece); summary = piece.summary())
      written = google::protobuf::util::SerializeDelimitedToFileDescriptor(piece, fd);
    if (written) return reader->Finish();
    error = errno;
    context.TryCancel();
    reader->Finish();
    return grpc::Status::OK;
  };
  REVISIT_TRY(connection.Retry(&site, receive, kArchiveTime));
  if (error == 0 && fsync(fd) != 0) error = errno;
  if (error != 0) return FileFailure("write", file, error);
  if (summary.sha256().empty()) return DataLoss("the server sent only a part of the site");
  return summary;
}

}  // namespace

Result<std::vector<v1::Site>> Client::ListSites(std::set<std::string>* unreachable) const {
  v1::ListSitesRequest request;
  request.set_page_size(1000);
  std::vector<v1::Site> sites;
  do {
    REVISIT_ASSIGN(const auto page, connection_->Call(&Connection::Stub::ListSites, request));
    sites.insert(sites.end(), page.sites().begin(), page.sites().end());
    for (const std::string& shard : page.unreachable()) {
      if (unreachable == nullptr) return Unavailable("shard " + shard + " does not answer");
      unreachable->insert(shard);
    }
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return sites;
}

Result<v1::ArchiveSummary> Client::ExportSite(const std::string& site,
                                              const std::string& file) const {
  std::error_code error;
  if (std::filesystem::exists(file, error) && !std::filesystem::is_regular_file(file, error))
    return InvalidArgument("cannot write " + file + ": it is not a plain file");
  std::string partial = file + ".partial-XXXXXX";
  const int fd = mkostemp(partial.data(), O_CLOEXEC);
  if (fd < 0) return FileFailure("write", file, errno);
  Result<v1::ArchiveSummary> summary = ReceiveArchive(*connection_, site, file, fd);
  close(fd);
  if (summary.ok() && rename(partial.c_str(), file.c_str()) != 0)
    summary = FileFailure("write", file, errno);
  if (!summary.ok()) unlink(partial.c_str());
  return summary;
}

Result<v1::ArchiveSummary> Client::ImportSite(const std::string& file) const {
  v1::ArchivePiece first;
  if (ArchiveReader archive(file); !archive.Read(first) || first.format_version() == 0) {
    return archive.error() != 0 ? FileFailure("read", file, archive.error())
                                : InvalidArgument(file + " is no archive of a site, or is damaged");
  }
  v1::ArchiveSummary summary;
  const auto send = [&](grpc::ClientContext& context) {
    ArchiveReader archive(file);
    const auto writer = connection_->stub().ImportSite(&context, &summary);
    for (v1::ArchivePiece piece; archive.Read(piece) && writer->Write(piece);) continue;
    writer->WritesDone();
    return writer->Finish();
  };
  REVISIT_TRY(connection_->Retry(&first.site(), send, kArchiveTime));
  return summary;
}

Status Client::DeleteSite(const std::string& site) const {
  v1::DeleteSiteRequest request;
  request.set_site(site);
  return connection_->Call(&Connection::Stub::DeleteSite, request).status();
}

}  // namespace revisit::sdk
