#include "client/formats/text/keyed_numbers.h"

#include "client/formats/text/text.h"

namespace revisit::formats {

std::vector<std::string_view> FieldsAfterKey(std::string_view text, std::string_view key) {
  const std::string wanted = Lower(key);
  for (RowReader rows(text); rows.Next();) {
    const std::string_view line = rows.line();
    if (Lower(line.substr(0, line.find_first_of(" \t:="))) != wanted) continue;
    const std::string_view rest = text.substr(line.data() - text.data() + key.size());
    std::vector<std::string_view> fields;
    RowReader values(rest.substr(std::min(rest.find_first_not_of(" \t:="), rest.size())));
    while (values.Next() && ParseNumber(values.fields()[0])) {
      for (const std::string_view field : values.fields()) {
        if (!ParseNumber(field)) return fields;
        fields.push_back(field);
      }
    }
    return fields;
  }
  return {};
}

std::vector<double> NumbersAfterKey(std::string_view text, std::string_view key) {
  std::vector<double> numbers;
  for (const std::string_view field : FieldsAfterKey(text, key))
    numbers.push_back(ParseNumber(field).value());
  return numbers;
}

}  // namespace revisit::formats
