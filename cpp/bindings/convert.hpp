// Between NumPy arrays and the core's views, and running the core without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <contourx/contourx.hpp>

namespace py = pybind11;
namespace cx = contourx;

template <class T>
using Flat = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Vector = Flat<double>;
using Table = py::array_t<double, py::array::forcecast>;

template <class T>
cx::Span<T> span(const Flat<T>& values) {
  return {values.data(), static_cast<std::size_t>(values.size())};
}

template <class T>
std::vector<T> copy(const Flat<T>& values) {
  return {values.data(), values.data() + values.size()};
}

inline cx::MatrixView view(const Table& table) {
  constexpr py::ssize_t item = sizeof(double);
  if (table.ndim() != 2 || table.strides(0) % item || table.strides(1) % item)
    throw cx::InputError("expected an aligned table with rows and columns.");
  return {table.data(), static_cast<std::size_t>(table.shape(0)),
          static_cast<std::size_t>(table.shape(1)), table.strides(0) / item,
          table.strides(1) / item};
}

/// Hands the values over to NumPy without copying them.
template <class T>
py::array_t<T> to_numpy(std::vector<T> values, std::vector<std::size_t> shape = {}) {
  if (shape.empty()) shape = {values.size()};
  auto* const owned = new std::vector<T>(std::move(values));
  const py::capsule owner(owned, [](void* p) { delete static_cast<std::vector<T>*>(p); });
  return py::array_t<T>(shape, owned->data(), owner);
}

inline py::array_t<double> to_numpy(cx::Matrix matrix) {
  return to_numpy(std::move(matrix.values), {matrix.rows, matrix.cols});
}

inline py::array_t<double> copied(cx::MatrixView table) {
  constexpr py::ssize_t item = sizeof(double);
  return py::array_t<double>(
      std::vector<std::size_t>{table.rows, table.cols},
      std::vector<py::ssize_t>{table.row_stride * item, table.col_stride * item}, table.data);
}

template <class Indices>
py::array_t<std::int64_t> signed_indices(const Indices& indices) {
  return to_numpy(std::vector<std::int64_t>(indices.begin(), indices.end()));
}

/// For the arrays of immutable results.
inline py::array frozen(py::array array) {
  array.attr("flags").attr("writeable") = false;
  return array;
}

/// The core's own memory, which `owner` keeps alive.
inline py::array lent(cx::MatrixView table, py::handle owner) {
  constexpr py::ssize_t item = sizeof(double);
  return frozen(py::array_t<double>(
      std::vector<std::size_t>{table.rows, table.cols},
      std::vector<py::ssize_t>{table.row_stride * item, table.col_stride * item}, table.data,
      owner));
}

/// A copy in which each column is contiguous, as vectorised formulas like it.
inline py::array_t<double> by_columns(cx::MatrixView table) {
  py::array_t<double, py::array::f_style> result({table.rows, table.cols});
  double* out = result.mutable_data();
  for (std::size_t j = 0; j < table.cols; ++j)
    for (std::size_t i = 0; i < table.rows; ++i) *out++ = table(i, j);
  return result;
}

/// Keeps a Python object alive for the core, which may let go of it without the GIL.
inline std::shared_ptr<py::object> held(py::object object) {
  return {new py::object(std::move(object)), [](py::object* kept) {
            const py::gil_scoped_acquire gil;
            delete kept;
          }};
}

/// Calls Python from the core, which may want to catch an InputError.
template <class Call>
auto with_gil(Call call) {
  const py::gil_scoped_acquire gil;
  try {
    return call();
  } catch (py::error_already_set& error) {
    if (!error.type().is(py::module_::import("contourx._base.errors").attr("InputError"))) throw;
    throw cx::InputError(py::str(error.value()));
  }
}

/// A Python function from an (n, d) array to n values. It is called with the GIL held.
inline cx::Values values_of(const py::function& function) {
  return
      [&function](cx::MatrixView points) { return copy(function(copied(points)).cast<Vector>()); };
}

using Ends = std::pair<double, double>;
inline cx::ShapeBounds bounds_of(Ends ends) { return {ends.first, ends.second}; }

inline Ends ends_of(cx::ShapeBounds bounds) { return {bounds.lower, bounds.upper}; }

using Draws = std::vector<Flat<std::size_t>>;
inline cx::BootstrapOptions bootstrap_options(double block, const Draws& draws) {
  cx::BootstrapOptions options{0, 0, block};
  for (const auto& draw : draws) options.draws.push_back(copy(draw));
  return options;
}

template <class Call>
auto without_gil(Call call) {
  const py::gil_scoped_release released;
  return call();
}

/// Stops at Ctrl-C, and calls `progress` unless it is None. The caller keeps `progress` alive.
inline cx::Execution execution(unsigned threads, py::handle progress = {}) {
  return {threads, [progress](std::size_t done, std::size_t total) {
            const py::gil_scoped_acquire gil;
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
            if (progress && !progress.is_none()) progress(done, total);
          }};
}

/// Binds a const member that takes one table and gives an array, to run without the GIL.
template <class Self, class Result>
auto on_table(Result (Self::*member)(cx::MatrixView) const) {
  return [member](const Self& self, const Table& table) {
    const cx::MatrixView values = view(table);
    return to_numpy(without_gil([&] { return (self.*member)(values); }));
  };
}

/// Binds a vector or a matrix that an object holds, as a read-only copy.
template <class Self, class Field>
auto array_field(Field Self::* field) {
  return [field](const Self& self) { return frozen(to_numpy(self.*field)); };
}

/// A convex contour, or an array of boundary states that the caller keeps alive.
using OutlineArgument = std::variant<const cx::Contour*, Table>;

inline cx::Outline outline_of(const OutlineArgument& given) {
  if (const auto* const convex = std::get_if<const cx::Contour*>(&given)) return **convex;
  return view(std::get<Table>(given));
}

template <class Judge>
std::vector<cx::Check> review(const Judge& judge, const OutlineArgument& given,
                              const cx::Promise& promise, unsigned threads) {
  const cx::Outline outline = outline_of(given);
  return without_gil([&] { return judge.review(outline, promise, {threads, {}}); });
}
