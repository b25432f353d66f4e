#pragma once

#include <nlohmann/json_fwd.hpp>

#include "algorithms/model/status.h"
#include "client/cli/printing/table.h"
#include "revisit/v1/history.pb.h"

// The entries of a history as JSON, a table or CSV. docs/history.md lists the keys.
namespace revisit::cli {

using Entries = google::protobuf::RepeatedPtrField<v1::Entry>;

Result<nlohmann::ordered_json> EntryJson(const v1::Entry& entry);
Result<Table> EntryTable(const Entries& entries);

std::string EntryCsvHeading();
Result<std::string> EntryCsvLine(const v1::Entry& entry);

}  // namespace revisit::cli
