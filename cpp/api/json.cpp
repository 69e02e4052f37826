#include "api/json.hpp"

#include "core/text.hpp"
#include "data/wording.hpp"

#include <cstdlib>

namespace coblock {
namespace {

constexpr int kDeepestJson = 100;  // the reader recurses
constexpr std::string_view kEscapeLetters = "\"\\/bfnrt", kEscapedBytes = "\"\\/\b\f\n\r\t";

class JsonReader {
 public:
  explicit JsonReader(std::string_view text) : text_(text) {}

  Json value(int depth) {
    if (depth > kDeepestJson) fail("it is nested too deeply");
    skip_space();
    Json json;
    const std::size_t start = at_;
    if (next() == '{') {
      json.kind = Json::Kind::kObject;
      read_fields(json, depth);
    } else if (next() == '[') {
      json.kind = Json::Kind::kArray;
      read_items(depth, [](const Json&) {});
    } else if (next() == '"') {
      json.kind = Json::Kind::kString;
      skip_string();
    } else if (take_word("true") || take_word("false")) {
      json.kind = Json::Kind::kFlag;
    } else if (!take_word("null")) {
      json.kind = Json::Kind::kNumber;
      skip_number();
    }
    json.source = text_.substr(start, at_ - start);
    skip_space();
    return json;
  }

  template <class Visit>
  void read_items(int depth, const Visit& visit) {
    expect('[');
    skip_space();
    if (take(']')) return;
    do {
      visit(value(depth + 1));
    } while (take(','));
    expect(']');
  }

  void expect_end() const {
    if (at_ < text_.size()) fail("there is more after its end");
  }

 private:
  char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  bool take(char wanted) {
    if (next() != wanted) return false;
    ++at_;
    return true;
  }

  bool take_word(std::string_view word) {
    if (next() != word[0] || text_.substr(at_, word.size()) != word) return false;
    at_ += word.size();
    return true;
  }

  void expect(char wanted) {
    if (!take(wanted)) fail(std::string("expected '") + wanted + "'");
  }

  [[noreturn]] void fail(const std::string& fault) const {
    if (text_.find_first_not_of(' ', at_) == text_.npos) throw InputError("it ends too early");
    throw InputError(fault + " at byte " + count_text(static_cast<double>(at_) + 1));
  }

  void skip_space() {
    while (next() == ' ' || next() == '\n' || next() == '\r' || next() == '\t') ++at_;
  }

  void skip_digits() {
    const std::size_t start = at_;
    while (next() >= '0' && next() <= '9') ++at_;
    if (at_ == start) fail("expected a value");
  }

  void skip_number() {
    take('-');
    if (!take('0')) skip_digits();
    if (take('.')) skip_digits();
    if (!take('e') && !take('E')) return;
    if (!take('+')) take('-');
    skip_digits();
  }

  void skip_string() {
    const auto is_plain = [](unsigned char c) {
      return c >= 0x20 && c < 0x80 && c != '"' && c != '\\';
    };
    expect('"');
    while (true) {
      at_ = std::find_if_not(text_.begin() + at_, text_.end(), is_plain) - text_.begin();
      if (take('"')) return;
      if (take('\\')) {
        skip_escape();
      } else if (static_cast<unsigned char>(next()) < 0x20) {
        fail("a string holds a control character");
      } else if (next_letter(text_, at_) == kNoLetter) {
        --at_;
        fail("it is not UTF-8");
      }
    }
  }

  void skip_escape() {
    const bool is_code = take('u');
    const std::string_view allowed = is_code ? "0123456789abcdefABCDEF" : kEscapeLetters;
    for (int i = 0; i < (is_code ? 4 : 1); ++i, ++at_) {
      if (allowed.find(next()) == allowed.npos) fail("a string holds an unknown escape");
    }
  }

  void read_fields(Json& object, int depth) {
    expect('{');
    skip_space();
    if (take('}')) return;
    do {
      skip_space();
      if (next() != '"') fail("expected a field's name");
      object.keys.push_back(value(depth).text().value_or(""));
      expect(':');
      object.fields.push_back(value(depth + 1));
    } while (take(','));
    expect('}');
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

// The code of the \uXXXX with which `rest` starts, and which it then loses.
char32_t take_escaped_code(std::string_view& rest) {
  const std::string digits(rest.substr(2, 4));
  rest.remove_prefix(6);
  return static_cast<char32_t>(std::strtoul(digits.c_str(), nullptr, 16));
}

}  // namespace

const Json* Json::find(const std::string& key) const {
  const auto found = std::find(keys.rbegin(), keys.rend(), key);
  return found == keys.rend() ? nullptr : &fields[keys.rend() - found - 1];
}

void Json::for_each_item(const std::function<void(const Json&)>& visit) const {
  if (kind == Kind::kArray) JsonReader(source).read_items(0, visit);
}

double Json::number() const { return kind == Kind::kNumber ? number_from(source) : kMissing; }

std::optional<std::string> Json::text() const {
  if (kind != Kind::kString) return {};
  std::string plain;
  std::string_view rest = source.substr(1, source.size() - 2);
  for (std::size_t slash; (slash = rest.find('\\')) != rest.npos;) {
    plain += rest.substr(0, slash);
    rest.remove_prefix(slash);
    if (rest[1] != 'u') {
      plain += kEscapedBytes[kEscapeLetters.find(rest[1])];
      rest.remove_prefix(2);
      continue;
    }
    char32_t letter = take_escaped_code(rest);
    if (is_surrogate(letter)) {
      const char32_t second = rest.substr(0, 2) == "\\u" ? take_escaped_code(rest) : 0;
      if (letter >= 0xdc00 || second < 0xdc00 || !is_surrogate(second)) return {};
      letter = 0x10000 + ((letter - 0xd800) << 10) + (second - 0xdc00);
    }
    append_letter(plain, letter);
  }
  plain += rest;
  return plain;
}

Json parse_json(std::string_view text) {
  JsonReader reader(text);
  Json json = reader.value(0);
  reader.expect_end();
  return json;
}

std::string json_string(const std::string& text) {
  std::string quoted = "\"";
  for (std::size_t at = 0; at < text.size();) {
    const char32_t letter = next_letter(text, at);
    if (letter == kNoLetter) throw InputError("a text is not valid UTF-8");
    if (letter < 0x20) {
      quoted += letter < 0x10 ? "\\u000" : "\\u001";
      quoted += "0123456789abcdef"[letter % 16];
    } else {
      if (letter == '"' || letter == '\\') quoted += '\\';
      append_letter(quoted, letter);
    }
  }
  return quoted + '"';
}

std::string json_number(double x) {
  if (!std::isfinite(x)) return "null";
  const std::string text = number_text(x);
  // Without a point some readers would take it for an integer, and lose digits or the sign of 0.
  return text.find_first_of(".e") == text.npos ? text + ".0" : text;
}

}  // namespace coblock
