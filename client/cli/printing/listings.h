#pragma once

#include <set>
#include <vector>

#include "client/cli/printing/console.h"
#include "revisit/v1/service.pb.h"

// The API's resources as tables or JSON. docs/cli.md lists the keys.
namespace revisit::cli {

void Print(const Console& console, const std::vector<v1::Site>& sites,
           const std::set<std::string>& unreachable_shards = {});
void Print(const Console& console, const std::vector<v1::Zone>& zones);
void Print(const Console& console, const std::vector<v1::Session>& sessions);
void Print(const Console& console, const std::vector<v1::Layer>& layers);
void Print(const Console& console, const std::vector<v1::Job>& jobs);

// In JSON, one resource is the document itself.
void Print(const Console& console, const v1::Site& site);
void Print(const Console& console, const v1::Session& session);
void Print(const Console& console, const v1::Job& job);

}  // namespace revisit::cli
