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

/// A Python function from an (n, d) array to n values. It is called with the GIL held.
inline cx::Values values_of(const py::function& function) {
  return
      [&function](cx::MatrixView points) { return copy(function(copied(points)).cast<Vector>()); };
}

using Ends = std::pair<double, double>;
inline cx::ShapeBounds bounds_of(Ends ends) { return {ends.first, ends.second}; }

template <class Call>
auto without_gil(Call call) {
  const py::gil_scoped_release released;
  return call();
}

/// Stops at Ctrl-C, and calls `progress` unless it is None. The caller keeps `progress` alive.
inline cx::Execution execution(unsigned threads, py::handle progress = {}) {
  return {threads, [progress](std::size_t done, std::size_t total) {
            const py::gil_scoped_acquire held;
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
            if (progress && !progress.is_none()) progress(done, total);
          }};
}
