#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

#include "client/sdk/client.h"

namespace revisit::sdk {

// Uploads one session. Scans are sent in batches, each of which the server syncs once.
// Use it from one thread at a time. Destroying it drops the scans that were not yet sent.
class SessionWriter {
 public:
  // Starts a session, or resumes the one that the same spec started: see scan_count().
  static Result<SessionWriter> Open(const Client& client, const SessionSpec& spec);

  // How many scans the session has, sent or not. After Open(), carry on from this index.
  int64_t scan_count() const { return stored_count_ + std::ssize(unsent_); }

  // As it was when it was opened.
  const v1::Session& session() const { return session_; }

  // Takes a scan. First it flushes the earlier ones, if they come to 4 MiB or the oldest has
  // waited 2 s. On failure, this scan was not taken.
  Status Add(Scan scan);

  // Sends the scans taken so far. On success, they survive a power cut at the server.
  // On failure they are kept for the next call, apart from one that the server found invalid.
  Status Flush();

  // Flushes, then makes the session immutable and ready for detection.
  Result<v1::Session> Seal();

 private:
  SessionWriter(Client client, v1::Session session);

  void DropRefusedScan();

  Client client_;
  v1::Session session_;
  int64_t stored_count_;
  std::vector<Scan> unsent_;
  size_t unsent_bytes_ = 0;
  std::chrono::steady_clock::time_point oldest_unsent_time_;
};

}  // namespace revisit::sdk
