// The saved fit as a whole. Bindings only read and write the file.
#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/saved_reader.hpp"
#include "api/saved_writer.hpp"
#include "core/text.hpp"

namespace coblock {
namespace {

// Names pass as JSON text: a Value holds neither integers of any size nor Python's lone surrogates.
constexpr const char* kNameFields[] = {"row_names", "col_names"};

void check_saved_names(const Json& names, int side, const Field& data) {
  if (names.kind == Json::Kind::kNull) return;
  constexpr std::size_t kMostDigits = 4300;  // Python reads no longer integer
  const int size = read_shape(data["shape"])[side];
  std::int64_t count = 0;
  bool valid = true;
  names.for_each_item([&](const Json& name) {
    const bool is_integer = name.kind == Json::Kind::kNumber && name.source.size() <= kMostDigits &&
                            name.source.find_first_of(".eE") == name.source.npos;
    valid = valid && (is_integer || name.kind == Json::Kind::kString);
    ++count;
  });
  if (valid && count == size) return;
  throw InputError(std::string(kNameFields[side]) + " must be " + std::to_string(size) +
                   " strings or integers");
}

[[noreturn]] void refuse_foreign_file(const std::string& name) {
  throw InputError(name + " is not a saved coblock fit");
}

// The bytes of `content`, without a byte-order mark. Throws InputError unless they start an object.
std::string_view file_content(const Request& request) {
  const std::string name = request["name"].text();
  // Bytes come four to an integer: a binding's text would have to be valid already.
  const Array<int>& words = request["content"].value().integers;
  if (words.empty()) throw InputError(name + " is empty, not a saved coblock fit");
  std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size() * sizeof(int));
  if (bytes.substr(0, 3) == "\xef\xbb\xbf") bytes.remove_prefix(3);
  const std::size_t first = bytes.find_first_not_of(" \t\r\n");
  if (first == bytes.npos || bytes[first] != '{') refuse_foreign_file(name);
  return bytes;
}

Json parse_saved_file(std::string_view bytes, const std::string& name) {
  try {
    return parse_json(bytes);
  } catch (const InputError& error) {
    throw InputError(name +
                     " is truncated, damaged or not a saved coblock fit: it is not valid JSON (" +
                     error.what() + ")");
  }
}

Value restored_fit(const Json& document, const Schema& schema, const Request& request) {
  Value saved = read_saved_fields(document, schema);
  for (const int side : {kRows, kCols}) {
    const Json* const names = document.find(kNameFields[side]);
    if (names) check_saved_names(*names, side, {saved["data"], "data"});
    saved.add(kNameFields[side], names ? std::string(names->source) : "null");
  }
  command::check_fit({{saved, "the file"}, request.workers, request.threads});
  return saved;
}

}  // namespace

Value command::save(const Request& request) {
  const Schema schema = saved_schema();
  std::string json = "{\"format\":" + json_string(kSavedFormat) + ",\"format_version\":" +
                     std::to_string(version_needed(request.arguments, schema)) + ",";
  write_saved_fields(json, request.arguments, schema);
  for (const int side : {kRows, kCols}) {
    const std::string names = request[kNameFields[side]].text("null");
    check_saved_names(parse_json(names), side, request["data"]);
    json += "," + json_string(kNameFields[side]) + ":" + names;
  }
  json += "}\n";
  Value result = Value::record();
  result.add("text", std::move(json));
  return result;
}

Value command::check_file_start(const Request& request) {
  file_content(request);
  return Value::record();
}

Value command::load(const Request& request) {
  const std::string name = request["name"].text();
  const Json document = parse_saved_file(file_content(request), name);
  const Json* const format = document.find("format");
  if (!format || format->text() != kSavedFormat) refuse_foreign_file(name);

  const Schema schema = saved_schema();
  const Json* const given = document.find("format_version");
  const double version = given ? given->number() : kMissing;
  const std::string newest = std::to_string(newest_version(schema));
  if (version > newest_version(schema)) {
    throw InputError(name + " has format version " + number_text(version) +
                     ", which is newer than the version " + newest +
                     " that this coblock reads; upgrade coblock");
  }
  try {
    if (!(version >= 1) || version != std::floor(version)) {
      throw InputError("format_version must be " + (newest == "1" ? "1" : "from 1 to " + newest));
    }
    return restored_fit(document, schema, request);
  } catch (const InputError& error) {
    throw InputError(name + " is a damaged coblock fit: " + error.what());
  }
}

}  // namespace coblock
