#include "direct_iform/packed_record.hpp"

#include <algorithm>
#include <cmath>

#include "direct_iform/record_summary.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {
namespace {

constexpr std::size_t chunk = chunk_length;
constexpr std::size_t max_samples = 500'000'000;

// Most records have no gap, which a plain pass over each column shows.
bool is_whole(const Record& record) {
  const MatrixView values = record.values;
  const std::int64_t* const slots = record.slots.data();
  std::uint64_t broken = 0;
  for (std::size_t row = 1; row < record.slots.size(); ++row)
    broken |=
        static_cast<std::uint64_t>(slots[row]) - static_cast<std::uint64_t>(slots[row - 1]) - 1;
  for (std::size_t j = 0; j < values.cols && !broken; ++j) {
    double zeros[4] = {};
    for (std::size_t row = 0; row + 4 <= values.rows; row += 4)
      for (std::size_t k = 0; k < 4; ++k) zeros[k] += values(row + k, j) * 0;
    for (std::size_t row = values.rows / 4 * 4; row < values.rows; ++row)
      zeros[0] += values(row, j) * 0;
    broken = zeros[0] + zeros[1] + zeros[2] + zeros[3] != 0;
  }
  return values.rows > 0 && !broken;
}

// Places the valid rows in time. A gap is cut to the half-window, which no peak can see across.
std::vector<Stretch> find_stretches(const Record& record, std::size_t half_window) {
  const MatrixView values = record.values;
  if (is_whole(record)) return {{0, values.rows, 0}};
  const auto slot = [&](std::size_t row) {
    return record.slots.empty() ? row : static_cast<std::uint64_t>(record.slots[row]);
  };
  std::vector<Stretch> stretches;
  std::size_t previous = 0;
  for (std::size_t row = 0; row < values.rows; ++row) {
    if (row > 0 && !record.slots.empty())
      require(record.slots[row] > record.slots[row - 1], "row ", row,
              " is not later than the one before it. Sort the record and drop repeated times.");
    double zero = 0;
    for (std::size_t j = 0; j < values.cols; ++j) zero += values(row, j) * 0;
    if (zero != 0) {
      for (std::size_t j = 0; j < values.cols; ++j)
        if (std::isinf(values(row, j)))
          throw InputError(message(column_name(record.names, j), " is infinite in row ", row,
                                   ". Mark missing values with NaN."));
      continue;
    }
    if (stretches.empty()) {
      stretches.push_back({row, 1, 0});
    } else if (const std::uint64_t gap = slot(row) - slot(previous) - 1; gap == 0) {
      ++stretches.back().count;
    } else {
      const std::size_t end = stretches.back().place + stretches.back().count;
      stretches.push_back({row, 1, end + std::min<std::size_t>(gap, half_window)});
    }
    previous = row;
  }
  return stretches;
}

struct Sums {
  double values = 0, squares = 0;
};

Sums sums_about(double middle, const std::vector<Stretch>& stretches, MatrixView values,
                std::size_t column) {
  double sum = 0, squares = 0;
  for (const Stretch& stretch : stretches)
    for (std::size_t row = stretch.row; row < stretch.row + stretch.count; ++row) {
      const double off = values(row, column) - middle;
      sum += off;
      squares += off * off;
    }
  return {sum, squares};
}

// A thin sample brackets the median, so that only the values between need selecting from.
double median(const std::vector<Stretch>& stretches, MatrixView values, std::size_t column,
              std::size_t count) {
  std::vector<double> sample;
  const std::size_t stride = count / 4096 + 1;
  std::size_t next = 0;
  for (const Stretch& stretch : stretches) {
    for (; next < stretch.count; next += stride)
      sample.push_back(values(stretch.row + next, column));
    next -= stretch.count;
  }
  const auto sample_quantile = [&](std::size_t percent) {
    double* const place = sample.data() + sample.size() * percent / 100;
    std::nth_element(sample.data(), place, sample.data() + sample.size());
    return *place;
  };

  const AlignedBuffer<double> buffer(count + 1);
  double* const kept = buffer.data();
  for (double low = sample_quantile(47), high = sample_quantile(53);;) {
    std::size_t below = 0, between = 0;
    for (const Stretch& stretch : stretches)
      for (std::size_t row = stretch.row, end = row + stretch.count; row < end; ++row) {
        const double value = kept[between] = values(row, column);
        // Counted without a branch, which the values would make a poor guess of.
        const std::size_t under = low > value, over = value > high;
        below += under;
        between += 1 - under - over;
      }
    if (below <= (count - 1) / 2 && count / 2 < below + between) {
      double* const upper = kept + (count / 2 - below);
      std::nth_element(kept, upper, kept + between);
      return count % 2 ? *upper : 0.5 * (*upper + *std::max_element(kept, upper));
    }
    low = -infinity;
    high = infinity;
  }
}

}  // namespace

PackedRecord::PackedRecord(const Record& record, const DirectIformOptions& options,
                           const Execution& execution)
    : center(options.center), spread(options.spread) {
  const MatrixView& values = record.values;
  const std::size_t dimensions = values.cols;
  require(record.slots.empty() || record.slots.size() == values.rows, "the record has ",
          values.rows, " rows but ", record.slots.size(), " slots. Give one slot for each row.");
  require(record.time_step > 0 && record.time_step < infinity, "time_step is ", record.time_step,
          " hours; it must be positive.");
  require(options.separation >= 0 && options.separation <= hours_per_year, "separation is ",
          options.separation, " hours; it must lie between 0 and a year. 48 to 120 is usual.");
  const double reach = std::floor(options.separation / record.time_step + 1e-9);
  require(reach <= 1e6, "separation spans ", reach,
          " time steps; the limit is a million. Check time_step, or thin the record.");
  const auto steps = static_cast<std::size_t>(reach);
  const std::vector<Stretch>& stretches = stretches_ = find_stretches(record, steps);
  // A chunk may hold only one peak. Under a shorter window, gaps are put between the samples.
  const std::size_t pitch = pitch_ = (chunk + steps) / (steps + 1),
                    half_window = pitch * steps + pitch - 1;
  require(!stretches.empty(), "the record has no rows",
          values.rows ? " without a missing value" : "",
          ". Check the file and the columns chosen.");
  for (const Stretch& stretch : stretches) valid_rows += stretch.count;
  const std::size_t samples = pitch * (stretches.back().place + stretches.back().count);
  require(samples <= max_samples, "the record spans ", samples, " time steps; the limit is ",
          max_samples, ". Check time_step.");

  if (center.empty() && spread.empty()) {
    center.resize(dimensions);
    spread.resize(dimensions);
    parallel_for(dimensions, quietly(execution), [&](std::size_t j, unsigned) {
      const double middle = center[j] = median(stretches, values, j, valid_rows);
      // The median is within one standard deviation of the mean, so little cancels here.
      const auto [sum, squares] = sums_about(middle, stretches, values, j);
      const auto n = static_cast<double>(valid_rows);
      require(squares > 0, column_name(record.names, j), " is constant at ", middle,
              ". Leave it out.");
      spread[j] = std::sqrt((squares - sum * sum / n) / (n - 1));
    });
  }
  require(center.size() == dimensions && spread.size() == dimensions,
          "center and spread need one value for each of the ", dimensions, " columns.");
  for (std::size_t j = 0; j < dimensions; ++j)
    require(std::isfinite(center[j]) && spread[j] > 0 && spread[j] < infinity,
            column_name(record.names, j), " has center ", center[j], " and spread ", spread[j],
            ", which cannot normalise it. Look for fill values.");

  if (options.tail == TailModel::block_maxima) return;

  const std::size_t far = (half_window + chunk - 1) / chunk, stride = dimensions * chunk;
  const std::size_t chunks = (samples + chunk - 1) / chunk, padded = chunks + 2 * far;
  exact_ = AlignedBuffer<double>(padded * stride);
  exact_.prefer_large_pages(padded * stride);
  constexpr std::size_t grain = 512;
  std::vector<double> longest(padded / grain + 1);
  parallel_ranges(padded, grain, quietly(execution), [&](std::size_t begin, std::size_t end) {
    double* const exact = exact_.data();
    std::fill(exact + begin * stride, exact + end * stride, not_a_number);
    const std::size_t margin = far * chunk;
    auto stretch = std::partition_point(stretches.begin(), stretches.end(), [&](const Stretch& s) {
      return margin + pitch * (s.place + s.count) <= begin * chunk;
    });
    const MatrixView view = values;
    for (; stretch != stretches.end() && margin + pitch * stretch->place < end * chunk; ++stretch) {
      const std::size_t start = margin + pitch * stretch->place, row = stretch->row;
      const auto first_at = [&](std::size_t place) {
        return std::min(stretch->count, (std::max(place, start) - start + pitch - 1) / pitch);
      };
      const std::size_t from = first_at(begin * chunk), to = first_at(end * chunk), apart = pitch,
                        width = stride;
      for (std::size_t j = 0; j < dimensions; ++j) {
        double* const own = exact + j * chunk;
        const double middle = center[j];
        for (std::size_t i = from, place = start + apart * from; i < to;) {
          double* const out = own + place / chunk * width + place % chunk;
          if (apart == 1 && view.row_stride == 1 && place % chunk == 0 && i + chunk <= to) {
            const double* const in =
                view.data + static_cast<std::ptrdiff_t>(j) * view.col_stride + row + i;
            for (std::size_t k = 0; k < chunk; ++k) out[k] = in[k] - middle;
            i += chunk;
            place += chunk;
          } else {
            *out = view(row + i++, j) - middle;
            place += apart;
          }
        }
      }
    }
    double tops[chunk] = {};
    for (double* own = exact + begin * stride; own != exact + end * stride;) {
      double squares[chunk] = {};
      for (std::size_t j = 0; j < dimensions; ++j, own += chunk) {
        const double unit = spread[j];
        for (std::size_t i = 0; i < chunk; ++i) {
          own[i] /= unit;
          squares[i] += own[i] * own[i];
        }
      }
      for (std::size_t i = 0; i < chunk; ++i) tops[i] = squares[i] > tops[i] ? squares[i] : tops[i];
    }
    longest[begin / grain] = std::sqrt(*std::max_element(tops, tops + chunk));
  });

  const double radius = *std::max_element(longest.begin(), longest.end());
  require(radius < 1e30, "a normalised state is ", radius, " from the center. Check the spread.");
  const auto index = [](std::size_t value) { return static_cast<std::ptrdiff_t>(value); };
  kernels_ = &scan_kernels(dimensions, radius);
  const std::size_t rough_stride = stride + kernels_->rough_extra;
  rough_ = AlignedBuffer<float>(padded * rough_stride);
  rough_.prefer_large_pages(padded * rough_stride);
  parallel_ranges(padded, 8 * grain, quietly(execution), [&](std::size_t begin, std::size_t end) {
    kernels_->roughen(exact_.data() + begin * stride, index(end - begin), index(dimensions), radius,
                      rough_.data() + begin * rough_stride);
  });
  layout_.exact = exact_.data() + far * stride;
  layout_.rough = rough_.data() + far * rough_stride;
  layout_.chunks = index(chunks);
  layout_.dimensions = index(dimensions);
  layout_.half_window = index(half_window);
  layout_.near = std::max<std::ptrdiff_t>(0, index((half_window + 1) / chunk) - 1);
  layout_.far = index(far);
  layout_.tile = index(std::max<std::size_t>(96, 8 * far));
  layout_.tolerance = kernels_->rough_tolerance(layout_.dimensions, radius);
}

std::size_t PackedRecord::chunk_of(std::size_t row) const {
  const auto stretch =
      std::partition_point(stretches_.begin(), stretches_.end(),
                           [&](const Stretch& s) { return s.row + s.count <= row; });
  if (stretch == stretches_.end()) return static_cast<std::size_t>(layout_.chunks);
  return pitch_ * (stretch->place + row - stretch->row) / chunk;
}

std::size_t PackedRecord::row_at(std::size_t chunk_number, std::size_t sample) const {
  const std::size_t place = (chunk_number * chunk + sample) / pitch_;
  const auto stretch =
      std::partition_point(stretches_.begin(), stretches_.end(),
                           [&](const Stretch& s) { return s.place + s.count <= place; });
  return stretch->row + place - stretch->place;
}

}  // namespace contourx::detail
