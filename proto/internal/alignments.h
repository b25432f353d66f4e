#pragma once

#include "algorithms/pipeline/session.h"
#include "revisit/stored/records.pb.h"

namespace revisit::proto {

// An alignment comes back bit for bit.
stored::AlignmentRecord ToProto(const Alignment& alignment);
Alignment FromProto(const stored::AlignmentRecord& record);

}  // namespace revisit::proto
