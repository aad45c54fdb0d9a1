// Views of the caller's memory, and the matrix in which results come back.
#pragma once

#include <cstddef>
#include <vector>

namespace contourx {

/// Consecutive values that the caller owns.
template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, std::size_t size) : data_(data), size_(size) {}
  Span(const std::vector<T>& values) : data_(values.data()), size_(values.size()) {}

  const T* data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  const T& operator[](std::size_t i) const { return data_[i]; }

 private:
  const T* data_ = nullptr;
  std::size_t size_ = 0;
};

/// A table that the caller owns, in any order. Strides count doubles.
struct MatrixView {
  const double* data = nullptr;
  std::size_t rows = 0;
  std::size_t cols = 0;
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t col_stride = 0;

  static MatrixView row_major(const double* data, std::size_t rows, std::size_t cols) {
    return {data, rows, cols, static_cast<std::ptrdiff_t>(cols), 1};
  }
  static MatrixView column_major(const double* data, std::size_t rows, std::size_t cols) {
    return {data, rows, cols, 1, static_cast<std::ptrdiff_t>(rows)};
  }
  double operator()(std::size_t row, std::size_t col) const {
    return data[static_cast<std::ptrdiff_t>(row) * row_stride +
                static_cast<std::ptrdiff_t>(col) * col_stride];
  }
};

/// A row-major table that owns its values.
struct Matrix {
  std::size_t rows = 0;
  std::size_t cols = 0;
  std::vector<double> values;

  Matrix() = default;
  Matrix(std::size_t n_rows, std::size_t n_cols)
      : rows(n_rows), cols(n_cols), values(n_rows * n_cols) {}
  explicit Matrix(MatrixView view) : Matrix(view.rows, view.cols) {
    for (std::size_t i = 0; i < rows; ++i)
      for (std::size_t j = 0; j < cols; ++j) (*this)(i, j) = view(i, j);
  }

  double& operator()(std::size_t i, std::size_t j) { return values[i * cols + j]; }
  double operator()(std::size_t i, std::size_t j) const { return values[i * cols + j]; }
  Span<double> row(std::size_t i) const { return {values.data() + i * cols, cols}; }
  operator MatrixView() const { return MatrixView::row_major(values.data(), rows, cols); }
};

}  // namespace contourx
