#pragma once

#include <algorithm>
#include <string>

#include "proto/timestamps.h"

// The API's values as the commands write them.
namespace revisit::cli {

// "SENSOR_KIND_DEPTH_CAMERA" gives "depth_camera". Every enum's own name is two words.
inline std::string EnumWord(const std::string& value_name) {
  std::string word = value_name.substr(value_name.find('_', value_name.find('_') + 1) + 1);
  std::ranges::transform(word, word.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  return word;
}

// RFC 3339, to the second.
inline std::string ShortTime(proto::Timestamp time) {
  time.clear_nanos();
  return proto::ToRfc3339(time);
}

}  // namespace revisit::cli
