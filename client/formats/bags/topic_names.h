#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

// What the names of topics and frames hint at. A name's words are its runs of letters.
namespace revisit::formats {

bool HasWord(std::string_view name, std::initializer_list<std::string_view> words);

enum class ImageSubject { kNotSaid, kDepth, kColour, kSomethingElse };

// Drivers publish confidence, infrared and more in the same encodings as depth and colour.
ImageSubject SubjectOfImages(std::string_view topic);

// How many of the topics' leading folders are the same, as 1 for /a/x and /a/y.
int SharedFolders(std::string_view topic, std::string_view other);

}  // namespace revisit::formats
