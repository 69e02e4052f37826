#include "api/explored_record.hpp"

#include "data/wording.hpp"

namespace coblock {

Value choice_record(const std::string& what, const std::string& why) {
  return Value::record().add("what", what).add("why", why);
}

Value explored_record(const Dataset& dataset, const JointPartition& fine, const Field& choices,
                      const Levels::Level& level) {
  std::vector<Value> all;
  for (const Field& choice : choices.items()) {
    all.push_back(choice_record(choice["what"].text(), choice["why"].text()));
  }
  all.push_back(choice_record(counted(level.count, "row cluster"), level.why));
  return Value::record()
      .add("choices", std::move(all))
      .add("row_labels", fine.labels[kRows])
      .add("col_labels", dataset.col_labels(fine));
}

std::vector<std::string> choices_in_words(const Field& explored) {
  std::vector<std::string> texts;
  for (const Field& choice : explored["choices"].items()) {
    texts.push_back(printable(choice["what"].text() + ": " + choice["why"].text()));
  }
  return texts;
}

}  // namespace coblock
