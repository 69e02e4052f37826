#include "api/base64.hpp"
#include "api/saved_reader.hpp"
#include "api/saved_writer.hpp"
#include "core/random.hpp"
#include "support/calls.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

std::string written(const Value& fields, const Schema& schema) {
  std::string json = "{";
  write_saved_fields(json, {fields, "fields"}, schema);
  return json + "}";
}

TEST_CASE("optional fields raise the format version only when they are present") {
  const Schema part = {{"name", Stored::kText}, {"values", Stored::kPackedNumbers}};
  const Schema inner = {{"seed", Stored::kCount},
                        {"arrays", Stored::kArraysByName, {}, 2},
                        {"parts", Stored::kRecords, part, 2}};
  const Schema schema = {{"fit", Stored::kRecord, inner}};
  CHECK(newest_version(schema) == 2);

  const Value plain = record({{"seed", 1}});
  const Value arrays = record({{"a", pair_of(0.1, -2)}, {"b", std::vector<double>{}}});
  const std::vector<Value> parts{record({{"name", "x"}, {"values", pair_of(1, kMissing)}}),
                                 record({{"name", "y"}, {"values", Value()}})};
  for (const Value& fit :
       {plain, with(plain, {{"arrays", arrays}}), with(plain, {{"parts", parts}})}) {
    const Value whole = record({{"fit", fit}});
    CHECK(version_needed({whole, ""}, schema) == length(fit.items));
    const std::string json = written(whole, schema);
    CHECK(hash_of(read_saved_fields(parse_json(json), schema)) == hash_of(whole));
  }
  CHECK(written(with(plain, {{"parts", Value()}}), inner) == R"({"seed":1.0})");
  CHECK_THROWS_WITH(read_saved_fields(parse_json(R"({"fit":{"seed":1,"parts":[{}]}})"), schema),
                    "fit.parts[0].name is missing");
}

TEST_CASE("every double comes back from JSON with the same bits") {
  Random random(1);
  std::vector<double> numbers{0.0, -0.0, 5e-324, 0x1p53, 1e300, 0x1.fffffffffffffp1023};
  for (int i = 0; i < 2000; ++i) {
    numbers.push_back(std::ldexp(random.uniform() - 0.5, random.below(2040) - 1020));
  }
  for (const double x : numbers) {
    CHECK(hash_of(parse_json(json_number(x)).number()) == hash_of(x));
  }
}

TEST_CASE("JSON's strings are unescaped, and what is not JSON is refused") {
  CHECK(*parse_json(R"("\u00e9\ud83d\udc1d\/\n")").text() == "\xc3\xa9\xf0\x9f\x90\x9d/\n");
  CHECK(!parse_json(R"("\ud83d")").text());
  const std::string odd("a\0\x1f\"\\\xe5\x8c\x97", 8);
  CHECK(*parse_json(json_string(odd)).text() == odd);
  for (const char* text : {"", "[1,]", "{\"a\"}", "{1:2}", "01", "1.", "-", "1e", "NaN", "tru",
                           "\"a", "\"\\", "\"\\x\"", "\"\\u12\"", "\"\n\"", "\"\xff\"",
                           "\"\xc0\x80\"", "\"\xed\xa0\x80\"", "{} {}"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(parse_json(text), InputError);
  }
}

TEST_CASE("base64 is padded and little-endian") {
  const char* const texts[] = {"", "AQAAAA==", "AQAAAP7///8=", "AQAAAP7///8AAQAA"};
  std::vector<int> items{1, -2, 256};
  for (int size = 3; size >= 0; --size) {
    items.resize(size);
    std::string text;
    append_base64(text, Array<int>(items));
    CHECK(text == texts[size]);
    CHECK(*from_base64<int>(text) == items);
  }
  for (const char* text : {"AQAAAA", "AQAA", "AQ=AAA==", "AQAA A==", "AQAAA==="}) {
    CHECK(!from_base64<int>(text));
  }
}

}  // namespace
}  // namespace coblock::test
