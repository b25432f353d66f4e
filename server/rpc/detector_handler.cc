#include <algorithm>

#include "algorithms/detectors/registry.h"
#include "server/rpc/handlers.h"

namespace revisit::server {
namespace {

static_assert(static_cast<int>(OptionType::kChoice) + 1 == v1::OPTION_TYPE_CHOICE);

v1::Detector DescribeDetector(const DetectorSpec& spec) {
  v1::Detector detector;
  detector.set_name(spec.name);
  detector.set_summary(spec.summary);
  detector.set_is_default(spec.name == kDefaultDetector);
  for (const OptionSpec& option : spec.options) {
    v1::DetectorOption& message = *detector.add_options();
    message.set_name(option.name);
    message.set_type(static_cast<v1::OptionType>(static_cast<int>(option.type) + 1));
    message.set_unit(option.unit);
    message.set_meaning(option.meaning);
    message.set_default_value(option.default_value);
    message.set_min(option.min);
    message.set_max(option.max);
    message.mutable_choices()->Add(option.choices.begin(), option.choices.end());
  }
  return detector;
}

}  // namespace

// A page token is the name of the page's first detector.
Result<v1::ListDetectorsResponse> Handle(const Backend& /*backend*/,
                                         const v1::ListDetectorsRequest& request) {
  REVISIT_ASSIGN(const int size, storage::PageSize(PageOf(request)));
  std::vector<DetectorSpec> specs = ListDetectors();
  std::ranges::sort(specs, {}, &DetectorSpec::name);
  auto spec = specs.begin();
  if (!request.page_token().empty()) {
    spec = std::ranges::find(specs, request.page_token(), &DetectorSpec::name);
    if (spec == specs.end()) return InvalidArgument("page_token: does not come from this list");
  }
  v1::ListDetectorsResponse response;
  for (; spec != specs.end() && response.detectors_size() < size; ++spec) {
    *response.add_detectors() = DescribeDetector(*spec);
  }
  if (spec != specs.end()) response.set_next_page_token(spec->name);
  return response;
}

}  // namespace revisit::server
