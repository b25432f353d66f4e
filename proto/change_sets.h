#pragma once

#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"
#include "revisit/v1/change_set.pb.h"

namespace revisit::proto {

// A change set in the parts in which it is stored and sent.
struct ChangeSetParts {
  v1::ChangeSet summary;
  std::vector<v1::Change> changes;
  std::vector<v1::PointPiece> points;
  std::vector<v1::AttachmentPiece> attachments;
};

// Leaves out what the model does not know: the site, the ids, the sessions and the times.
ChangeSetParts ToProto(const ChangeSet& change_set);

// Fails with kDataLoss if the parts do not fit together.
Result<ChangeSet> FromProto(const ChangeSetParts& parts);

// Without its points.
Result<Change> FromProto(const v1::Change& change);

}  // namespace revisit::proto
