#include "client/cli/mapping.h"

#include <google/protobuf/util/message_differencer.h>

#include "client/cli/detection.h"
#include "client/cli/upkeep.h"

namespace revisit::cli {

Result<v1::Job> UpdateMap(const sdk::Client& client, const std::string& site, v1::Mapping mapping,
                          const std::vector<std::string>& settings) {
  REVISIT_ASSIGN(const Settings options, ParseSettings(settings));
  REVISIT_TRY(AwaitUpkeep(client, site).status());
  mapping.mutable_options()->insert(options.begin(), options.end());
  REVISIT_ASSIGN(const v1::Job queued, client.StartJob(site, mapping));
  REVISIT_ASSIGN(v1::Job ended, WaitWithProgress(client, site, queued.id()));
  REVISIT_TRY(sdk::JobOutcome(ended));
  REVISIT_ASSIGN(const v1::SiteMap map, client.GetMap(site, mapping.kind()));
  REVISIT_TRY(CheckMadeAsAsked(map, ended));
  for (const std::string& warning : map.warnings()) Console::Warn(warning);
  return ended;
}

Status CheckMadeAsAsked(const v1::SiteMap& map, const v1::Job& job) {
  if (google::protobuf::util::MessageDifferencer::Equals(map.mapping(), job.mapping())) return {};
  return {StatusCode::kAborted,
          "job " + map.job() + " replaced the map with one of other options; run this again"};
}

}  // namespace revisit::cli
