#include "data/wording.hpp"

#include "core/text.hpp"

namespace coblock {

std::string count_text(double count) {
  if (!(count >= 0 && count <= 0x1p53) || count != std::floor(count)) return number_text(count);
  std::string text = std::to_string(static_cast<std::int64_t>(count));
  for (int at = length(text) - 3; at > 0; at -= 3) text.insert(at, ",");
  return text;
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

const char* side_noun(int side) { return side == kRows ? "row" : "column"; }

std::string NodeNames::place(int row, int col) const {
  std::string named;
  for (const int side : {kRows, kCols}) {
    const int node = side == kRows ? row : col;
    if (node >= length(of[side])) continue;
    named += (named.empty() ? ", that is " : " and ") + std::string(side_noun(side)) + " " +
             in_quotes(of[side][node]);
  }
  return "row " + std::to_string(row + 1) + ", column " + std::to_string(col + 1) +
         " (counting from 1)" + named;
}

}  // namespace coblock
