#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "storage/database/store.h"

// Reading protobuf messages from the store, singly and in lists.
namespace revisit::storage {

// Which part of a list to read. The fields are as in the API.
struct PageRequest {
  int size = 0;
  std::string token;
};

template <typename Record>
struct Page {
  std::vector<Record> records;
  std::string next_token;  // Empty at the end.
};

// The size that the request comes to. Fails if it is negative.
Result<int> PageSize(const PageRequest& page);

// A page's token is its last key, in hexadecimal. That must start with `prefix`, or be empty.
std::string TokenOfKey(std::string_view key);
Result<std::string> KeyOfToken(const std::string& token, const std::string& prefix);

// Calls `take` with each value on a page of the records that start with `prefix` and come after
// the key `after`. Returns the next page's token.
Result<std::string> WalkPage(const Store& store, const std::string& prefix,
                             const std::string& after, const PageRequest& page,
                             const std::function<Status(std::string_view)>& take);

// The failure for a look-up by `name` that found nothing, as in "before: there is no session 'x'".
Status NoSuch(std::string_view field, std::string_view kind, std::string_view name);

template <typename Record>
Result<Record> ParseRecord(std::string_view bytes) {
  Record record;
  if (record.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return record;
  return DataLoss("a stored " + record.GetTypeName() + " is damaged");
}

template <typename Record>
Result<Record> ReadRecord(const Store& store, const std::string& key,
                          Family family = Family::kRecords) {
  REVISIT_ASSIGN(const std::string bytes, store.database().Get(family, key));
  return ParseRecord<Record>(bytes);
}

template <typename Value>
bool IsMissing(const Result<Value>& result) {
  return result.status().code() == StatusCode::kNotFound;
}

template <typename Record>
Result<std::vector<Record>> ReadAll(const Store& store, const std::string& prefix) {
  std::vector<Record> records;
  REVISIT_TRY(store.database().Walk(
      Family::kRecords, prefix, "", [&](std::string_view, std::string_view value) -> Result<bool> {
        REVISIT_ASSIGN(records.emplace_back(), ParseRecord<Record>(value));
        return true;
      }));
  return records;
}

template <typename Record>
Result<Page<Record>> ReadPage(const Store& store, const std::string& prefix,
                              const PageRequest& request, const std::string& after = "") {
  Page<Record> page;
  const auto take = [&](std::string_view value) -> Status {
    REVISIT_ASSIGN(page.records.emplace_back(), ParseRecord<Record>(value));
    return {};
  };
  REVISIT_ASSIGN(page.next_token, WalkPage(store, prefix, after, request, take));
  return page;
}

}  // namespace revisit::storage
