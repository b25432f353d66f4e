#pragma once

#include "algorithms/site/history/clues.h"

namespace revisit::history {

// How a session saw the place of a clue.
enum class Word : uint8_t {
  kNone,  // It did not look, or could not tell.
  kAsBefore,
  kChanged,
};

// Asks any member about one clue. It reads imprints and surfaces, never scans.
class Inquiry {
 public:
  Inquiry(Archive& archive, const Clue& clue) : archive_(archive), clue_(clue) {}

  // The two members between which it was found are taken at the detector's word.
  Result<Word> Ask(size_t member);

  // By what the member itself stored, even if it is one of those two.
  Result<Word> CrossExamine(size_t member);

 private:
  Result<Word> AskAboutShape(size_t member);
  Result<Word> AskAboutColour(size_t member);

  Archive& archive_;
  const Clue& clue_;
  std::optional<std::vector<Eigen::Vector3d>> telling_m_;
};

}  // namespace revisit::history
