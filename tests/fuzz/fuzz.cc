// libFuzzer on the parser that REVISIT_PARSER names. With no name, it lists the parsers.
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "tests/support/bags/parsers.h"

namespace {

std::function<bool(const std::string&)> parse;

}  // namespace

// Puts the parser's samples in the corpus, which is the last argument.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const char* name = std::getenv("REVISIT_PARSER");
  for (const revisit::ParserCase& parser : revisit::AllParsers()) {
    if (name == nullptr) std::cout << parser.name << std::endl;
    if (name == nullptr || parser.name != name) continue;
    parse = parser.parse;
    for (size_t i = 0; i < parser.samples.size(); ++i) {
      std::ofstream((*argv)[*argc - 1] + ("/sample-" + std::to_string(i)), std::ios::binary)
          << parser.samples[i];
    }
  }
  if (name != nullptr && !parse) std::cerr << "There is no parser '" << name << "'.\n";
  if (!parse) std::_Exit(name == nullptr ? 0 : 2);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  parse({reinterpret_cast<const char*>(data), size});
  return 0;
}
