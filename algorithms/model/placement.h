#pragma once

namespace revisit {

// What the uploader knows of a session's poses. The values are those of v1::Placement.
enum class Placement {
  kUnknown = 0,      // They are refined, searched for if they do not fit, and else refused.
  kSharedFrame = 1,  // In the site's frame. They stand unless another place is clearly better.
  kExact = 2,        // In the site's frame, and not even refined.
};

}  // namespace revisit
