#include "client/formats/bags/topic_names.h"

#include <algorithm>
#include <vector>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

std::vector<std::string> WordsOf(std::string_view name) {
  std::vector<std::string> words(1);
  for (const char c : Lower(name)) {
    if (c >= 'a' && c <= 'z') {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

}  // namespace

bool HasWord(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::vector<std::string> own = WordsOf(name);
  return std::ranges::find_first_of(own, words) != own.end();
}

ImageSubject SubjectOfImages(std::string_view topic) {
  ImageSubject subject = ImageSubject::kNotSaid;
  // The last word that tells is the most specific. "depth_to_rgb" is depth.
  for (const std::string& word : WordsOf(topic)) {
    if (word == "to" && subject != ImageSubject::kNotSaid) break;
    if (word == "depth") subject = ImageSubject::kDepth;
    if (HasWord(word, {"color", "colour", "rgb"})) subject = ImageSubject::kColour;
    if (HasWord(word, {"amplitude", "conf", "confidence", "disparity", "infra", "infrared",
                       "intensity", "ir", "label", "labels", "mask", "nearir", "noise", "reflec",
                       "reflectivity", "segmentation", "semantic", "signal", "thermal"})) {
      subject = ImageSubject::kSomethingElse;
    }
  }
  return subject;
}

int SharedFolders(std::string_view topic, std::string_view other) {
  const auto end = std::ranges::mismatch(topic, other).in1;
  return static_cast<int>(std::count(topic.begin() + (end != topic.begin()), end, '/'));
}

}  // namespace revisit::formats
