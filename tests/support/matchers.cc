#include "tests/support/matchers.h"

namespace revisit {

void PrintTo(const Status& status, std::ostream* out) {
  if (status.ok()) {
    *out << "ok";
  } else {
    *out << "code " << static_cast<int>(status.code()) << ": " << status.message();
  }
}

}  // namespace revisit
