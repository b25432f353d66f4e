#include "client/formats/text/image_list.h"

#include <algorithm>

#include "client/formats/text/text.h"

namespace revisit::formats {

Result<std::vector<ListedImage>> ParseImageList(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<ListedImage> images;
  for (RowReader rows(text); rows.Next();) {
    if (images.empty() && rows.IsHeading()) continue;
    const auto fields = rows.fields();
    const auto time_ns = ParseTimeNs(fields[0]);
    if (!time_ns || fields.size() < 2) return rows.Error("it must hold a time and an image's path");
    std::string name(fields[1].data(), fields.back().data() + fields.back().size());
    std::ranges::replace(name, '\\', '/');
    images.push_back({*time_ns, std::move(name)});
  }
  std::ranges::stable_sort(images, {}, &ListedImage::time_ns);
  return images;
}

const ListedImage* NearestImage(const std::vector<ListedImage>& images, int64_t time_ns,
                                int64_t most_lag_ns) {
  if (images.empty()) return nullptr;
  const auto lag_ns = [&](auto image) { return std::abs(image->time_ns - time_ns); };
  auto best = std::ranges::lower_bound(images, time_ns, {}, &ListedImage::time_ns);
  if (best == images.end() || (best != images.begin() && lag_ns(best - 1) < lag_ns(best))) --best;
  return lag_ns(best) <= most_lag_ns ? &*best : nullptr;
}

}  // namespace revisit::formats
