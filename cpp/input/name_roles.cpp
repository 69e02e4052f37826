#include "input/name_roles.hpp"

#include <string_view>

namespace coblock {
namespace {

// Each list starts and ends with a space.
constexpr std::string_view kSourceWords = " source src from row rows i fromnode ";
constexpr std::string_view kTargetWords =
    " target dst dest destination to col cols column j tonode ";
constexpr std::string_view kNodeWords =
    " user item movie film product customer doc document term word plant pollinator visitor host"
    " parasite site species sample gene taxon author paper actor member person event group song"
    " artist book tag node name subject respondent student patient cell insect animal predator"
    " prey country company firm director drug page otu participant subj pid ";
constexpr std::string_view kPersonWords = " participant subject subj respondent patient student ";
constexpr std::string_view kValueWords =
    " value val weight count n freq frequency score visit abundance quantity qty amount play"
    " interaction ";
constexpr std::string_view kRatingWords = " rating ";
constexpr std::string_view kTimeWords = " time timestamp stamp date datetime ts epoch unixtime ";
constexpr std::string_view kTotalWords = " total totals totale totaal sum sums summe gesamt 合計 ";
// HTSeq's, STAR's and HUMAnN's, to the letter.
constexpr std::string_view kCounterNames =
    " __no_feature __ambiguous __too_low_aQual __not_aligned __alignment_not_unique no_feature"
    " too_low_aQual not_aligned alignment_not_unique N_unmapped N_multimapping N_noFeature"
    " N_ambiguous UNMAPPED UNINTEGRATED ";
// Web of Life's, which often end in a stray quote.
constexpr std::string_view kSamplingWords = " numofhostssampled numberofdroppingsanalysed ";
constexpr std::string_view kEffortWords =
    " abundance frequencyofoccurrence frequencyofoccurence numberofflower numbersofflower ";
constexpr std::string_view kNumberingWords = " no nr num number code ";
constexpr std::string_view kItemWords =
    " item question variable trial bill vote roll rollcall rollnumber movie product term word ";

bool is_small(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

std::string in_lower_case(std::string text) {
  for (char& c : text) c = is_capital(c) ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

bool is_listed(const std::string& word, std::string_view list) {
  return word.find(' ') == word.npos && list.find(" " + word + " ") != list.npos;
}

std::string without_end(const std::string& text, const std::string& end) {
  const std::size_t kept = text.size() - std::min(text.size(), end.size());
  return text.substr(kept) == end ? text.substr(0, kept) : text;
}

bool is_listed_noun(const std::string& word, std::string_view list) {
  return is_listed(word, list) || is_listed(without_end(word, "s"), list);
}

// The lower-case words of a name such as userId, user_id or "User ID".
std::vector<std::string> terms_of(const std::string& name) {
  std::vector<std::string> terms;
  char before = ' ';
  for (const char c : name) {
    if (is_small(c) || is_capital(c)) {
      if (!is_capital(before) && !(is_small(before) && is_small(c))) terms.emplace_back();
      terms.back() += in_lower_case({c});
    }
    before = c;
  }
  return terms;
}

bool is_total_name(const std::string& name) {
  const std::string text = without_end(in_lower_case(name), ":");
  for (const std::string start : {"", "grand", "row", "col", "column"}) {
    if (text.compare(0, start.size(), start) != 0) continue;
    std::string rest = text.substr(start.size());
    if (!start.empty() && rest.find_first_of(" _.") == 0) rest.erase(0, 1);
    if (is_listed(rest, kTotalWords)) return true;
  }
  return false;
}

}  // namespace

Role role_of(const std::string& name) {
  if (is_total_name(name)) return Role::kTotal;
  if (is_listed(name, kCounterNames)) return Role::kSummary;
  const std::vector<std::string> terms = terms_of(name);
  if (terms.empty()) return Role::kNone;
  const std::string& last = terms.back();
  if (is_listed(last, kTimeWords) || (terms.size() == 2 && last == "at")) return Role::kTime;
  std::string stem;
  for (const std::string& term : terms) stem += term;
  // "item3" is one item's column.
  if (name.find_first_of("0123456789") != name.npos) {
    return stem == "node" || stem == "id" ? Role::kIds : Role::kNone;
  }
  if (is_listed(stem, kSamplingWords)) return Role::kSummary;
  if (is_listed_noun(stem, kEffortWords) && is_capital(name[0])) {
    return name.back() == '"' ? Role::kSummary : Role::kEffort;
  }
  if (is_listed_noun(stem, kNodeWords)) return Role::kIds;
  if (terms.size() == 2 && is_listed(terms[0], kPersonWords) && is_listed(last, kNumberingWords)) {
    return Role::kIds;
  }
  stem = without_end(stem, "id");
  if (is_listed(stem, kSourceWords)) return Role::kSource;
  if (is_listed(stem, kTargetWords)) return Role::kTarget;
  if (last == "id" || last == "name") return Role::kIds;
  for (const std::string_view list : {kNodeWords, kSourceWords, kTargetWords}) {
    if (is_listed_noun(stem, list)) return Role::kIds;
  }
  if (is_listed_noun(last, kRatingWords)) return Role::kRatings;
  return is_listed_noun(last, kValueWords) ? Role::kValues : Role::kNone;
}

const char* role_name(Role role) {
  constexpr const char* kNames[] = {"",        "ids",  "source", "target",  "values",
                                    "ratings", "time", "total",  "summary", "effort"};
  return kNames[static_cast<int>(role)];
}

bool names_items(const std::string& name) {
  const std::vector<std::string> terms = terms_of(name);
  return !terms.empty() && is_listed_noun(terms[0], kItemWords);
}

bool names_serial(const std::string& name) {
  const std::string text = in_lower_case(name);
  return text.empty() || name == "X" || text == "unnamed: 0" ||
         is_listed(text, " id index idx ...1 ");
}

}  // namespace coblock
