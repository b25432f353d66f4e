#pragma once

#include <string>

#include "algorithms/model/status.h"

namespace revisit::history {

// Whether a method declined its input, which its caller takes note of and gets over.
inline bool IsRefusal(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition ||
         status.code() == StatusCode::kInvalidArgument;
}

// Knows which session a job is busy with. If the job fails or dies meanwhile, that session is set
// aside and the job goes on without it. This one keeps no notes.
class WorkLedger {
 public:
  virtual ~WorkLedger() = default;

  // An empty name stands for no session.
  virtual Status NoteWorkOn(const std::string& /*session*/) { return {}; }

  // Returns the Status of `work`. The note stays if that is a failure which will end the job.
  template <typename Work>
  Status OnAccountOf(const std::string& session, Work work) {
    REVISIT_TRY(NoteWorkOn(session));
    Status done = work();
    if (done.ok() || IsRefusal(done)) REVISIT_TRY(NoteWorkOn(""));
    return done;
  }
};

}  // namespace revisit::history
