#pragma once

#include <functional>
#include <string>
#include <vector>

// Every parser of untrusted bytes, for the property tests and the fuzzer.
namespace revisit {

struct ParserCase {
  std::string name;
  // Says whether the bytes were accepted. Aborts if a result breaks its contract.
  std::function<bool(const std::string&)> parse;
  std::vector<std::string> samples;  // Each is valid.
};

std::vector<ParserCase> AllParsers();

}  // namespace revisit
