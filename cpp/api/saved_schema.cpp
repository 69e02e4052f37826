#include "api/saved_schema.hpp"

namespace coblock {

Schema saved_schema() {
  const Schema trace = {
      {"icl", Stored::kNumbers},
      {"n_row_clusters", Stored::kIntegers},
      {"n_col_clusters", Stored::kIntegers},
  };
  const Schema options = {
      {"search", Stored::kText},
      {"effort", Stored::kNumber},
      {"runs", Stored::kCount},
      {"max_clusters", Stored::kPair},
      {"n_clusters", Stored::kPair},
      {"init", Stored::kText},
      {"prune_threshold", Stored::kNumberOrNull},
      {"prune_after", Stored::kCount},
  };
  const Schema estimates = {
      {"one_block", Stored::kArraysByName},
      {"fitted", Stored::kArraysByName},
  };
  const Schema covariate = {
      {"name", Stored::kText},
      {"background", Stored::kText},
      {"indptr", Stored::kPackedIntegers},
      {"indices", Stored::kPackedIntegers},
      {"values", Stored::kPackedNumbers},
  };
  const Schema fit_part = {
      {"n_col_clusters", Stored::kCount},
      {"estimates", Stored::kRecord, estimates, 2},
  };
  const Schema choice = {{"what", Stored::kText}, {"why", Stored::kText}};
  const Schema explored = {
      {"choices", Stored::kRecords, choice},
      {"row_labels", Stored::kIntegers},
      {"col_labels", Stored::kIntegers},
      {"stability", Stored::kNumber, {}, 2},
  };
  const Schema fit = {
      {"row_labels", Stored::kIntegers},
      {"col_labels", Stored::kIntegers},
      {"n_clusters", Stored::kPair},
      {"icl", Stored::kNumber},
      {"trace", Stored::kRecord, trace},
      {"estimates", Stored::kRecord, estimates, 2},
      {"parts", Stored::kRecords, fit_part, 2},
      {"version", Stored::kText},
      {"prior", Stored::kNumbersByName},
      {"alpha", Stored::kNumber},
      {"beta", Stored::kNumber},
      {"seed", Stored::kCount},
      {"run_icls", Stored::kNumbers},
      {"options", Stored::kRecord, options},
      {"explored", Stored::kRecord, explored, 2},
  };
  const Schema matrix = {
      {"shape", Stored::kPair},
      {"model", Stored::kText},
      {"model_reason", Stored::kText},
      {"absent", Stored::kText},
      {"background", Stored::kText},
      {"indptr", Stored::kPackedIntegers},
      {"indices", Stored::kPackedIntegers},
      {"values", Stored::kPackedNumbers},
      {"categories", Stored::kCategories},
      {"lacking_rows", Stored::kPackedIntegers, {}, 2},
      {"recode", Stored::kText, {}, 2},
      {"recode_unit", Stored::kNumber, {}, 2},
      {"covariates", Stored::kRecords, covariate, 2},
  };
  const Schema source = {
      {"name", Stored::kText},
      {"n_cols", Stored::kCount},
      {"is_table", Stored::kCount},
      {"has_names", Stored::kCount},
  };
  const Schema left_out = {{"column", Stored::kCount}, {"reason", Stored::kText}};
  Schema part = matrix, data = matrix;
  part.insert(
      part.end(),
      {{"name", Stored::kText}, {"columns", Stored::kPackedIntegers}, {"nominal", Stored::kCount}});
  constexpr int kFieldsOfAllData = 4;  // shape to absent
  for (int i = kFieldsOfAllData; i < length(data); ++i) data[i].replaced_by = "parts";
  data.insert(data.end(), {{"sources", Stored::kRecords, source, 2},
                           {"parts", Stored::kRecords, part, 2},
                           {"left_out", Stored::kRecords, left_out, 2}});
  return {{"fit", Stored::kRecord, fit}, {"data", Stored::kRecord, data}};
}

int newest_version(const Schema& schema) {
  int version = 1;
  for (const SavedField& field : schema) {
    version = std::max({version, field.since, newest_version(field.fields)});
  }
  return version;
}

}  // namespace coblock
