#include "convert.hpp"
#include "resampling/block_series.hpp"
#include "support/parallel.hpp"

namespace {

using cx::detail::BlockSeries, cx::detail::WaveColumns;
using Indices = Flat<std::size_t>;
using Waves = std::tuple<int, std::size_t, std::size_t>;

WaveColumns wave_columns(const Waves& waves) {
  return {static_cast<WaveColumns::Form>(std::get<0>(waves)), std::get<1>(waves),
          std::get<2>(waves)};
}

py::array_t<std::int64_t> signed_indices(const std::vector<std::size_t>& indices) {
  return to_numpy(std::vector<std::int64_t>(indices.begin(), indices.end()));
}

// NumPy allocates, because it asks the system for large pages.
Vector states(const cx::BlockResampler& resampler, const Indices& blocks, const Table& factors,
              const Waves& waves, std::size_t first, std::size_t count, unsigned threads) {
  const cx::BlockPlan plan{copy(blocks), cx::Matrix(view(factors))};
  const BlockSeries series(resampler, plan, wave_columns(waves));
  Vector columns({series.dimensions(), count});
  double* const out = columns.mutable_data();
  without_gil([&] {
    cx::detail::parallel_ranges(count, 1 << 18, execution(threads),
                                [&](std::size_t begin, std::size_t end) {
                                  series.write(first + begin, end - begin, out + begin, count);
                                });
  });
  return columns;
}

}  // namespace

void bind_block_resampling(py::module_& module) {
  using cx::BlockResampler, cx::detail::StateCounter;
  module.def("block_starts",
             [](const Vector& values, std::size_t reach, const Flat<std::int64_t>& slots) {
               return signed_indices(
                   without_gil([&] { return cx::block_starts(span(values), reach, span(slots)); }));
             });
  py::class_<BlockResampler>(module, "BlockResampler")
      .def(py::init([](const Table& values, const Indices& starts, const Table& scores) {
        return without_gil(
            [&] { return BlockResampler(view(values), span(starts), view(scores)); });
      }))
      .def("nearest",
           [](const BlockResampler& r, const Vector& score, std::size_t count) {
             return signed_indices(r.nearest(span(score), count));
           })
      .def("plan",
           [](const BlockResampler& r, const Table& peaks, std::size_t neighbours,
              std::uint64_t seed, const Table& scores, unsigned threads) {
             cx::BlockPlan plan = without_gil([&] {
               return r.plan(view(peaks), neighbours, seed, view(scores), execution(threads));
             });
             return py::make_tuple(signed_indices(plan.blocks), to_numpy(std::move(plan.factors)));
           })
      .def("states", &states);
  py::class_<StateCounter>(module, "StateCounter")
      .def(py::init<std::vector<double>, std::vector<double>, std::vector<std::size_t>>())
      .def("add",
           [](StateCounter& counter, const BlockResampler& resampler, const Indices& blocks,
              const Table& factors, const Waves& waves, const Indices& ends, unsigned threads) {
             const cx::BlockPlan plan{copy(blocks), cx::Matrix(view(factors))};
             return to_numpy(without_gil([&] {
               return counter.add({resampler, plan, wave_columns(waves)}, span(ends),
                                  execution(threads));
             }));
           })
      .def("counts", [](const StateCounter& counter) { return to_numpy(counter.counts()); });
}
