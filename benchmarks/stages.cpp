// How a four-variable Direct-IFORM analysis divides its time, as rows of a Markdown table.
#if defined(__AVX512F__)
#define CONTOURX_AVX512
#elif defined(__AVX2__)
#define CONTOURX_AVX2
#define CONTOURX_AVX2_INTEGERS
#endif

#include <algorithm>
#include <chrono>
#include <contourx/contourx.hpp>
#include <cstdio>
#include <filesystem>
#include <fstream>

#include "direct_iform/direction_pairs.hpp"
#include "direct_iform/peak_finder.hpp"
#include "kernels/peak_scan.hpp"

namespace cx = contourx;

template <class Call>
double milliseconds(Call call, int repeats = 1) {
  double least = 1e300;
  for (int k = 0; k < repeats; ++k) {
    const auto start = std::chrono::steady_clock::now();
    call();
    const std::chrono::duration<double, std::milli> taken =
        std::chrono::steady_clock::now() - start;
    least = std::min(least, taken.count());
  }
  return least;
}

int main(int, char** arguments) {
  std::vector<double> values(std::filesystem::file_size(arguments[1]) / sizeof(double));
  std::ifstream(arguments[1], std::ios::binary)
      .read(reinterpret_cast<char*>(values.data()),
            std::streamsize(values.size() * sizeof(double)));
  const cx::Record record{cx::MatrixView::row_major(values.data(), values.size() / 4, 4)};
  const cx::Execution one{1, {}};
  constexpr int repeats = 7;
  const cx::DirectIform fit = cx::DirectIform::fit(record, {}, one);
  const cx::detail::PackedRecord packed(record, {}, one);
  const std::size_t pairs = fit.directions.rows / 2, width = rough_lanes;

  PeakScan scan = packed.layout();
  alignas(64) Rough weights[4 * rough_lanes], tile[2][96 * rough_lanes];
  std::fill_n(weights, 4 * rough_lanes, rough_weight(fit.directions(0, 0)));
  scan.weights = weights;
  const auto each_tile = [&](auto work) {
    return milliseconds(
        [&] {
          for (std::size_t batch = 0; batch < pairs; batch += width)
            for (Index first = 0; first < scan.chunks; first += 96) {
              work(first, std::min<Index>(96, scan.chunks - first));
              asm volatile("" : : "r"(tile), "r"(weights) : "memory");
            }
        },
        repeats);
  };
  const double floor = each_tile([&](Index first, Index count) {
    const Projector<4> project(scan, weights);
    for (Index c = first; c < first + count; ++c) {
      Roughs sums[chunk_length];
      prefetch(project.samples(c), 2048);
      prefetch(project.samples(c), 2048 + 64);
      project.for_extremes(c, sums);
      for (const Roughs sum : sums) asm volatile("" : : "v"(sum));
    }
  });
  const double projecting = each_tile(
      [&](Index first, Index count) { project_chunks<4>(scan, first, count, tile[0], tile[1]); });

  cx::detail::PeakFinder finder(packed, 0.1);
  const auto ordered = cx::detail::pairs_in_batches(fit.directions, width);
  double scanning = 1e300, choosing = 1e300, fitting = 1e300;
  for (int k = 0; k < repeats; ++k) {
    double scans = 0, choices = 0, fits = 0;
    for (std::size_t batch = 0; batch + width <= pairs; batch += width) {
      std::vector<const double*> directions;
      for (std::size_t i = 0; i < width; ++i)
        directions.push_back(fit.directions.row(ordered[batch + i].direction).data());
      scans += milliseconds([&] { finder.scan(directions); });
      for (std::size_t list = 0; list < 2 * width; ++list) {
        std::vector<double> peaks;
        choices += milliseconds([&] {
          peaks = finder.highest(list, finder.count(list) / 10 + 1);
          const double least = *std::min_element(peaks.begin(), peaks.end());
          for (double& peak : peaks) peak -= least;
        });
        fits += milliseconds([&] { cx::fit_gp(peaks, {}); });
      }
    }
    scanning = std::min(scanning, scans);
    choosing = std::min(choosing, choices);
    fitting = std::min(fitting, fits);
  }

  const auto row = [](const char* name, double time) {
    std::printf("| %s | %.0f ms |\n", name, time);
  };
  row("Normalising", milliseconds([&] { cx::detail::PackedRecord(record, {}, one); }, repeats));
  row("Projecting, with each chunk's maximum and minimum", projecting);
  row("Confirming peaks", scanning - projecting);
  row("Choosing thresholds", choosing);
  row("Fitting tails", fitting);
  row("Intersecting, for three return periods", milliseconds(
                                                    [&] {
                                                      for (const double period : {1.0, 5.0, 50.0})
                                                        fit.contour(period).vertices(one);
                                                    },
                                                    repeats));
  row("Floor: a bare loop of the projections", floor);
  volatile double rated = 0;
  row("Rating every state, in one call",
      milliseconds([&] { fit.return_period_of(record.values, one); }, repeats));
  row("Rating every state, one at a time", milliseconds(
                                               [&] {
                                                 for (std::size_t i = 0; i < values.size(); i += 4)
                                                   rated =
                                                       fit.return_period_of_state({&values[i], 4});
                                               },
                                               repeats));
  row("The same, as tables of one row",
      milliseconds(
          [&] {
            for (std::size_t i = 0; i < values.size(); i += 4)
              rated = fit.return_period_of(cx::MatrixView::row_major(&values[i], 1, 4))[0];
          },
          repeats));
}
