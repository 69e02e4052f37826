#include "api/code.hpp"

#include "api/field.hpp"
#include "core/text.hpp"

#include <set>

namespace coblock {
namespace {

bool is_r(const Language& language) { return language.first == kR.first; }

// Python and R read it alike, and a page or a terminal changes no letter of it.
std::string string_code(const std::string& text) {
  std::string code = "\"";
  for (std::size_t at = 0; at < text.size();) {
    const char32_t letter = next_letter(text, at);
    if (letter < 0x20 || (letter >= 0x7f && letter < 0xa0)) {
      code += "\\u00";
      for (const char32_t digit : {letter / 16, letter % 16}) code += "0123456789abcdef"[digit];
    } else {
      if (letter == '"' || letter == '\\') code += '\\';
      append_letter(code, letter == kNoLetter ? 0xfffd : letter);
    }
  }
  return code + '"';
}

std::string number_code(double x, const Language& language) {
  constexpr int kSafeDigits = 10, kBits = 53;
  if (!std::isfinite(x)) return is_r(language) ? "Inf" : "float(\"inf\")";
  if (x == std::floor(x) && std::abs(x) <= 0x1p53) return fixed_text(x, 0);
  if (!is_r(language) || number_from(significant_text(x, kSafeDigits)) == x) return number_text(x);
  // R does not always read 17 decimal digits back to the same bits.
  int exponent = 0;
  const double whole = std::ldexp(std::frexp(x, &exponent), kBits);
  return fixed_text(whole, 0) + " * 2^" + std::to_string(exponent - kBits);
}

// On one line if that is short, and else with an item to a line.
std::string bracketed(const std::string& opening, const std::vector<std::string>& items,
                      const std::string& closing) {
  constexpr int kLongestLine = 88;
  const std::string line = opening + joined(items) + closing;
  if (length(line) <= kLongestLine && line.find('\n') == line.npos) return line;
  std::string code = opening;
  for (int i = 0; i < length(items); ++i) {
    for (const char letter : (i == 0 ? "\n" : ",\n") + items[i]) {
      code += letter == '\n' ? "\n    " : std::string(1, letter);
    }
  }
  return code + "\n" + closing;
}

std::string name_in_r(const std::string& name) {
  static const std::set<std::string> reserved{"if",  "else", "repeat", "while", "function",
                                              "for", "in",   "next",   "break"};
  const bool plain =
      !name.empty() && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == name.npos;
  return plain && reserved.count(name) == 0 ? name : string_code(name);
}

}  // namespace

std::string code_of(const Value& value, const Language& language) {
  const Field field(value, "an option");
  std::vector<std::string> items;
  switch (value.kind) {
    case Value::Kind::kText:
      return string_code(value.text);
    case Value::Kind::kNumber:
      return number_code(value.number, language);
    case Value::Kind::kList:
      if (value.items.size() != 1) field.refuse("a number, a text or a set of them");
      return value.items[0].text;
    case Value::Kind::kRecord:
      for (int i = 0; i < length(value.items); ++i) {
        const std::string& name = value.texts[i];
        items.push_back((is_r(language) ? name_in_r(name) + " = " : string_code(name) + ": ") +
                        code_of(value.items[i], language));
      }
      return is_r(language) ? bracketed("list(", items, ")") : bracketed("{", items, "}");
    default:
      for (const double count : field.numbers()) {
        items.push_back(count > 0 ? number_code(count, language) : is_r(language) ? "NA" : "None");
      }
      return bracketed(is_r(language) ? "c(" : "(", items, ")");
  }
}

std::string code_of_call(const std::string& function, const Value& arguments,
                         const Language& language) {
  std::vector<std::string> items{"y"};
  for (int i = 0; i < length(arguments.items); ++i) {
    items.push_back(arguments.texts[i] + language.equals + code_of(arguments.items[i], language));
  }
  return bracketed((is_r(language) ? "lbm_" : "coblock.") + function + "(", items, ")");
}

}  // namespace coblock
