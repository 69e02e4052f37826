// coblock._native: carries Python objects to the engine's one entry point and back.
#include "api/engine.hpp"

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <exception>

namespace py = pybind11;
using coblock::Array;
using coblock::Value;

namespace {

template <class T>
using Vector = py::array_t<T, py::array::c_style>;

template <class T>
Array<T> borrow(py::handle object) {
  const auto vector = py::reinterpret_borrow<Vector<T>>(object);
  return Array<T>::borrow(vector.data(), static_cast<std::size_t>(vector.size()));
}

bool all_text(const py::list& items) {
  for (const py::handle item : items) {
    if (!py::isinstance<py::str>(item)) return false;
  }
  return !items.empty();
}

// _engine.py has reduced the arguments to these types, in containers that nobody else holds.
Value to_value(py::handle object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return object.cast<bool>();
  if (py::isinstance<py::float_>(object)) return object.cast<double>();
  if (py::isinstance<py::str>(object)) return std::string(py::str(object));
  if (py::isinstance<Vector<int>>(object)) return borrow<int>(object);
  if (py::isinstance<Vector<double>>(object)) return borrow<double>(object);
  if (py::isinstance<py::dict>(object)) {
    Value record = Value::record();
    for (const auto& field : py::reinterpret_borrow<py::dict>(object)) {
      record.add(py::str(field.first), to_value(field.second));
    }
    return record;
  }
  if (!py::isinstance<py::list>(object)) throw py::type_error("not a value of the engine");
  const auto items = py::reinterpret_borrow<py::list>(object);
  if (all_text(items)) {
    std::vector<std::string> texts;
    for (const py::handle item : items) texts.push_back(py::str(item));
    return texts;
  }
  std::vector<Value> values;
  for (const py::handle item : items) values.push_back(to_value(item));
  return values;
}

template <class T>
py::object to_numpy(const Array<T>& array) {
  const auto size = static_cast<py::ssize_t>(array.size());
  // A borrowed array is the caller's memory, which a result must not share: NumPy copies it.
  if (!array.owner() || array.empty()) return Vector<T>(size, array.data());
  auto kept = std::make_unique<Array<T>>(array);
  const py::capsule owner(kept.get(), [](void* held) { delete static_cast<Array<T>*>(held); });
  return Vector<T>(size, kept.release()->data(), owner);
}

// A message may quote a name that was shortened in the middle of a character.
py::object to_text(const std::string& text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<py::ssize_t>(text.size()), "replace");
  if (!decoded) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(decoded);
}

py::object to_python(const Value& value) {
  py::list items;
  py::dict record;
  switch (value.kind) {
    case Value::Kind::kNull:
      break;
    case Value::Kind::kFlag:
      return py::bool_(value.number != 0);
    case Value::Kind::kNumber:
      return py::float_(value.number);
    case Value::Kind::kText:
      return to_text(value.text);
    case Value::Kind::kIntegers:
      return to_numpy(value.integers);
    case Value::Kind::kNumbers:
      return to_numpy(value.numbers);
    case Value::Kind::kTexts:
      for (const std::string& text : value.texts) items.append(to_text(text));
      return items;
    case Value::Kind::kList:
      for (const Value& item : value.items) items.append(to_python(item));
      return items;
    case Value::Kind::kRecord:
      for (std::size_t i = 0; i < value.items.size(); ++i) {
        record[to_text(value.texts[i])] = to_python(value.items[i]);
      }
      return record;
  }
  return py::none();
}

// Runs a command without the GIL, taking it back only to handle signals and report progress.
class Command final : public coblock::Monitor {
 public:
  explicit Command(py::handle report) : report_(report) {}

  Value run(const std::string& name, const Value& arguments) {
    Value result;
    std::exception_ptr failure;
    thread_ = PyEval_SaveThread();
    try {
      result = coblock::call(name, arguments, *this);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    PyEval_RestoreThread(thread_);
    if (PyErr_Occurred()) throw py::error_already_set();
    if (failure) std::rethrow_exception(failure);
    return result;
  }

  // An exception from a signal handler or from `report` stays pending until run() raises it.
  bool keep_going(double share_done) override {
    PyEval_RestoreThread(thread_);
    if (!PyErr_Occurred() && PyErr_CheckSignals() == 0 && !report_.is_none()) {
      Py_XDECREF(PyObject_CallFunction(report_.ptr(), "d", share_done));
    }
    const bool fine = !PyErr_Occurred();
    thread_ = PyEval_SaveThread();
    return fine;
  }

 private:
  py::handle report_;
  PyThreadState* thread_ = nullptr;
};

py::object call(const std::string& name, const py::dict& arguments, const py::object& report) {
  try {
    return to_python(Command(report).run(name, to_value(arguments)));
  } catch (const coblock::InputError& error) {
    PyErr_SetObject(PyExc_ValueError, to_text(error.what()).ptr());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "coblock ran out of memory");
  } catch (const std::length_error&) {
    PyErr_SetString(PyExc_MemoryError, "coblock needs more memory than can be addressed");
  }
  throw py::error_already_set();
}

}  // namespace

PYBIND11_MODULE(_native, module) { module.def("call", &call); }
