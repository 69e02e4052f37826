#include "data/wording.hpp"

#include "core/text.hpp"

namespace coblock {
namespace {

// Controls, unusual spaces, line breaks, and marks that hide text or turn it round. The joiners
// U+200C and U+200D are not among them, because some scripts are spelt with them.
bool is_unprintable(char32_t letter) {
  constexpr char32_t kRanges[][2] = {{0, 0x1f},
                                     {0x7f, 0xa0},
                                     {0xad, 0xad},
                                     {0x61c, 0x61c},
                                     {0x2000, 0x200b},
                                     {0x200e, 0x200f},
                                     {0x2028, 0x202f},
                                     {0x205f, 0x206f},
                                     {0x3000, 0x3000},
                                     {0xfeff, 0xfeff},
                                     {0xfff9, 0xfffb},
                                     {0xe0000, 0xe007f},
                                     {kNoLetter, kNoLetter}};
  return std::any_of(std::begin(kRanges), std::end(kRanges),
                     [&](const auto& range) { return letter >= range[0] && letter <= range[1]; });
}

}  // namespace

std::string count_text(double count) {
  if (!(count >= 0 && count <= 0x1p53) || count != std::floor(count)) return number_text(count);
  return with_commas(std::to_string(static_cast<std::int64_t>(count)));
}

std::string with_commas(std::string number) {
  const int start = number[0] == '-';
  const auto end = std::min(number.find_first_not_of("0123456789", start), number.size());
  for (int at = static_cast<int>(end) - 3; at > start; at -= 3) number.insert(at, ",");
  return number;
}

std::string counted(double count, const std::string& noun) {
  return count_text(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string size_text(std::array<int, 2> clusters) {
  return count_text(clusters[kRows]) + " x " + count_text(clusters[kCols]);
}

std::string joined(const std::vector<std::string>& texts) {
  std::string text;
  for (int i = 0; i < length(texts); ++i) text += (i == 0 ? "" : ", ") + texts[i];
  return text;
}

std::string printable(const std::string& text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t letter = next_letter(text, at);
    append_letter(shown, is_unprintable(letter) ? U' ' : letter);
  }
  return shown;
}

std::string short_name(const std::string& name) {
  constexpr int kMostLetters = 28;  // with the three dots
  std::size_t before_dots = 0, at = 0;
  for (int letters = 0; at < name.size(); ++letters) {
    if (letters == kMostLetters - 3) before_dots = at;
    if (letters == kMostLetters) return printable(name.substr(0, before_dots)) + "...";
    next_letter(name, at);
  }
  return printable(name);
}

std::vector<std::string> category_labels(const std::vector<double>& numbers,
                                         const std::vector<std::string>& texts) {
  std::vector<std::string> labels;
  for (const std::string& text : texts) labels.push_back(short_name(text));
  if (!texts.empty()) return labels;
  for (const double number : numbers) labels.push_back(significant_text(number, 15));
  return labels;
}

std::string in_quotes(const std::string& text) {
  constexpr std::size_t kLongest = 60;
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
  std::size_t end = std::min(text.size(), kLongest);
  while (end > 0 && end < text.size() && (byte(end) & 0xc0) == 0x80) --end;  // within a character
  std::string shown = "'";
  for (std::size_t at = 0; at < end; ++at)
    shown += byte(at) < 32 || byte(at) == 127 ? ' ' : text[at];
  return shown + (end < text.size() ? "...'" : "'");
}

std::string one_of(const std::vector<std::string>& choices) {
  std::string text;
  for (int i = 0; i < length(choices); ++i) {
    text += (i == 0 ? "" : i + 1 == length(choices) ? " or " : ", ") + in_quotes(choices[i]);
  }
  return text;
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr int kMostQuoted = 5;
  std::vector<std::string> quoted;
  for (int i = 0; i < std::min(length(names), kMostQuoted); ++i) {
    quoted.push_back(in_quotes(names[i]));
  }
  const int rest = length(names) - length(quoted);
  return joined(quoted) + (rest > 0 ? " and " + count_text(rest) + " more" : "");
}

const char* side_noun(int side) { return side == kRows ? "row" : "column"; }

std::string NodeNames::place(int row, int col) const {
  std::string named;
  for (const int side : {kRows, kCols}) {
    const int node = side == kRows ? row : col;
    if (node >= length(of[side])) continue;
    named += (named.empty() ? ", that is " : " and ") + std::string(side_noun(side)) + " " +
             in_quotes(of[side][node]);
  }
  if (!table_columns.empty()) col = table_columns[col];
  return "row " + std::to_string(row + 1) + ", column " + std::to_string(col + 1) +
         " (counting from 1)" + named;
}

}  // namespace coblock
