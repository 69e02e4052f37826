// R's door to the engine: converts values both ways, and relays progress and interrupts.
#include "api/engine.hpp"

#include <exception>

#include <cpp11.hpp>
#include <cpp11/declarations.hpp>
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

namespace {

using coblock::Array;
using coblock::Value;
using cpp11::safe;

constexpr int kDeepestNesting = 8;

std::vector<std::string> texts_from_r(SEXP x) {
  std::vector<std::string> texts;
  for (const cpp11::r_string text : cpp11::strings(x)) texts.emplace_back(text);
  return texts;
}

Value scalar_from_r(SEXP x) {
  if (TYPEOF(x) == STRSXP) return texts_from_r(x)[0];
  const double number = safe[Rf_asReal](x);
  return TYPEOF(x) == LGLSXP && !std::isnan(number) ? Value(number != 0) : Value(number);
}

// Vectors are borrowed: the call's arguments keep them alive. `name` is for messages.
Value from_r(SEXP x, const std::string& name, int depth = 0) {
  const int type = TYPEOF(x);
  if (type == NILSXP) return {};
  // expand.grid() makes factors of options, whose codes must not pass for numbers.
  if (Rf_isFactor(x)) return from_r(cpp11::sexp(safe[Rf_asCharacterFactor](x)), name);
  const auto size = static_cast<std::size_t>(Rf_xlength(x));
  const bool atomic = type == LGLSXP || type == INTSXP || type == REALSXP || type == STRSXP;
  if (atomic && size == 1 && !Rf_inherits(x, "AsIs")) return scalar_from_r(x);
  if (type == LGLSXP || type == INTSXP) return Array<int>::borrow(safe[INTEGER_RO](x), size);
  if (type == REALSXP) return Array<double>::borrow(safe[REAL_RO](x), size);
  if (type == STRSXP) return texts_from_r(x);
  if (type != VECSXP) {
    throw coblock::InputError(name + " cannot be of type " + Rf_type2char(type));
  }
  if (depth > kDeepestNesting) throw coblock::InputError(name + " is nested too deeply");
  const SEXP keys = Rf_getAttrib(x, R_NamesSymbol);
  Value value = Rf_isNull(keys) ? Value(std::vector<Value>()) : Value::record();
  if (!Rf_isNull(keys)) value.texts = texts_from_r(keys);
  for (std::size_t i = 0; i < size; ++i) {
    const std::string& inner = depth == 0 && !Rf_isNull(keys) ? value.texts[i] : name;
    value.items.push_back(from_r(VECTOR_ELT(x, i), inner, depth + 1));
  }
  return value;
}

// The functions down to to_r() may leave by R's long jump, so they hold nothing to destroy.
SEXP texts_to_r(const std::string* texts, std::size_t size) {
  const SEXP x = PROTECT(Rf_allocVector(STRSXP, size));
  for (std::size_t i = 0; i < size; ++i) {
    SET_STRING_ELT(x, i, Rf_mkCharCE(texts[i].c_str(), CE_UTF8));
  }
  UNPROTECT(1);
  return x;
}

template <class T>
SEXP array_to_r(const Array<T>& items, SEXPTYPE type, T* (*start)(SEXP)) {
  const SEXP x = Rf_allocVector(type, items.size());
  if (!items.empty()) std::copy(items.begin(), items.end(), start(x));
  return x;
}

// R has no scalars. An array of one item is marked as I() does, so that a record keeps its form
// on the way to a file or to Python.
SEXP marked_as_array(SEXP x) {
  PROTECT(x);
  if (Rf_xlength(x) == 1) Rf_setAttrib(x, R_ClassSymbol, Rf_mkString("AsIs"));
  UNPROTECT(1);
  return x;
}

SEXP to_r(const Value& value) {
  switch (value.kind) {
    case Value::Kind::kNull:
      return R_NilValue;
    case Value::Kind::kFlag:
      return Rf_ScalarLogical(value.number != 0);
    case Value::Kind::kNumber:
      return Rf_ScalarReal(value.number);
    case Value::Kind::kText:
      return texts_to_r(&value.text, 1);
    case Value::Kind::kIntegers:
      return marked_as_array(array_to_r(value.integers, INTSXP, INTEGER));
    case Value::Kind::kNumbers:
      return marked_as_array(array_to_r(value.numbers, REALSXP, REAL));
    case Value::Kind::kTexts:
      return marked_as_array(texts_to_r(value.texts.data(), value.texts.size()));
    default:
      break;
  }
  const SEXP x = PROTECT(Rf_allocVector(VECSXP, value.items.size()));
  for (std::size_t i = 0; i < value.items.size(); ++i) SET_VECTOR_ELT(x, i, to_r(value.items[i]));
  if (value.kind == Value::Kind::kRecord) {
    Rf_setAttrib(x, R_NamesSymbol, texts_to_r(value.texts.data(), value.texts.size()));
  }
  UNPROTECT(1);
  return x;
}

// An interrupt, or an error in the progress function, is held back until the engine has stopped
// its threads, and then goes on as the condition that it was.
class Relay : public coblock::Monitor {
 public:
  explicit Relay(SEXP progress) : progress_(progress) {}

  bool keep_going(double share_done) override {
    if (held_) return false;
    try {
      cpp11::check_user_interrupt();
      if (!Rf_isNull(progress_)) cpp11::function{progress_}(share_done);
    } catch (const cpp11::unwind_exception&) {
      held_ = std::current_exception();
    }
    return !held_;
  }

  void resume() const {
    if (held_) std::rethrow_exception(held_);
  }

 private:
  SEXP progress_;
  std::exception_ptr held_;
};

// A record with the `result`, or with the `error` for R to raise.
Value run(SEXP command, SEXP arguments, Relay& relay) {
  Value outcome = Value::record();
  try {
    const Value given = from_r(arguments, "an argument");
    outcome.add("result", coblock::call(texts_from_r(command).at(0), given, relay));
  } catch (const cpp11::unwind_exception&) {
    throw;
  } catch (const std::bad_alloc&) {
    outcome.add("error", "out of memory: try fewer threads, a lower max_clusters or less data");
  } catch (const std::exception& error) {
    outcome.add("error", error.what());
  }
  return outcome;
}

SEXP call_engine(SEXP command, SEXP arguments, SEXP progress) {
  BEGIN_CPP11
  Relay relay(progress);
  const Value outcome = run(command, arguments, relay);
  relay.resume();
  return cpp11::unwind_protect([&] { return to_r(outcome); });
  END_CPP11
}

}  // namespace

extern "C" attribute_visible void R_init_coblock(DllInfo* library) {
  static const R_CallMethodDef methods[] = {
      {"call_engine", reinterpret_cast<DL_FUNC>(&call_engine), 3}, {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, methods, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
